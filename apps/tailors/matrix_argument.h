#ifndef TAILORS_APPS_TAILORS_MATRIX_ARGUMENT_H_
#define TAILORS_APPS_TAILORS_MATRIX_ARGUMENT_H_

#include <memory>
#include <string>

#include "apps/tailors/flags.h"
#include "tailors/engine/tracer.h"

namespace tailors::internal::app {

// The positional MATRIX of a command. Its readers print their warnings.
class MatrixArgument {
 public:
  explicit MatrixArgument(Flags& flags);

  absl::StatusOr<MatrixFile> Read(const Settings& settings) const;
  absl::StatusOr<std::unique_ptr<Tracer>> Open(const Settings& settings) const;

  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

}  // namespace tailors::internal::app

#endif  // TAILORS_APPS_TAILORS_MATRIX_ARGUMENT_H_
