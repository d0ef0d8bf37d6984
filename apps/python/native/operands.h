#ifndef TAILORS_APPS_PYTHON_NATIVE_OPERANDS_H_
#define TAILORS_APPS_PYTHON_NATIVE_OPERANDS_H_

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "apps/python/native/convert.h"
#include "tailors/base/messages.h"
#include "tailors/engine/tracer.h"
#include "tailors/io/held_matrix.h"

namespace tailors::internal::python {

// A workload that has been read, and the work that its jobs share.
struct Loaded {
  Loaded(MatrixFile a_file, std::optional<MatrixFile> b_file, NamedWorkload named,
         Settings settings)
      : a(std::move(a_file)),
        b(std::move(b_file)),
        name(named.identity.name),
        read_under(std::move(settings)),
        tracer(std::move(named)) {}

  // Whether A or B has no file that it could be read from again.
  bool in_memory() const { return a.origin.path.empty() || (b && b->origin.path.empty()); }

  MatrixFile a;
  std::optional<MatrixFile> b;  // Absent if B is dense, or is A or its transpose.
  std::string name;
  Settings read_under;  // The settings with which the matrices were read.
  Tracer tracer;
};

// A matrix in whichever form Python passed it. Making and destroying a Source need the GIL, but
// Read() does not.
class Source {
 public:
  // A path as bytes, a table's text as str, a Loaded, or the tuple of arrays that tailors._arrays
  // makes.
  explicit Source(const py::handle& matrix);

  const std::shared_ptr<Loaded>& loaded() const { return loaded_; }
  std::string DefaultName() const;

  absl::StatusOr<MatrixFile> Read(const std::string& name, const ReadOptions& options,
                                  const Messages& messages) const;

 private:
  std::string path_;
  std::shared_ptr<Loaded> loaded_;
  std::optional<std::string> table_;
  std::optional<HeldMatrix> held_;
  std::vector<py::buffer_info> buffers_;  // Keep alive the arrays that `held_` points into.
};

// What a call is to multiply.
class Operands {
 public:
  // `b` is a matrix in memory, or None if the setting `b` says what B is. `name` may be empty.
  Operands(const py::handle& a, const py::handle& b, std::string name);

  // The settings that the call's own are applied over. They are the usual defaults, except that a
  // loaded workload keeps its `b` and the settings with which its matrices were read.
  Settings Defaults() const;

  absl::StatusOr<std::shared_ptr<Loaded>> Open(const Settings& settings,
                                               const Messages& messages) const;

 private:
  absl::StatusOr<std::optional<MatrixFile>> ReadB(const Settings& settings, Index k,
                                                  const Messages& messages) const;

  Source a_;
  std::optional<Source> b_;
  std::string name_;
};

}  // namespace tailors::internal::python

#endif  // TAILORS_APPS_PYTHON_NATIVE_OPERANDS_H_
