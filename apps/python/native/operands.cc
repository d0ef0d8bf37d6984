#include "apps/python/native/operands.h"

#include "tailors/engine/operand_b.h"
#include "tailors/io/read_matrix.h"

namespace tailors::internal::python {

Source::Source(const py::handle& matrix) {
  if (py::isinstance<py::bytes>(matrix)) {
    path_ = matrix.cast<std::string>();
    return;
  }
  if (py::isinstance<Loaded>(matrix)) {
    loaded_ = matrix.cast<std::shared_ptr<Loaded>>();
    return;
  }
  if (py::isinstance<py::str>(matrix)) {
    table_ = matrix.cast<std::string>();
    return;
  }
  using Array = std::tuple<std::string, std::vector<Count>, py::buffer>;
  const auto [format, rows, cols, arrays] =
      matrix.cast<std::tuple<std::string, Count, Count, std::map<std::string, Array>>>();
  held_ = HeldMatrix{format, rows, cols, {}};
  for (const auto& [name, array] : arrays) {
    const auto& [type, shape, buffer] = array;
    const py::buffer_info& bytes = buffers_.emplace_back(buffer.request());
    if (bytes.ndim != 1 || bytes.itemsize != 1 || (bytes.size > 1 && bytes.strides[0] != 1))
      throw py::type_error(name + " is not a row of bytes");
    held_->arrays[name] = OrRaise(NpyArray::Of(
        type, shape, {static_cast<const char*>(bytes.ptr), static_cast<size_t>(bytes.size)}));
  }
}

std::string Source::DefaultName() const {
  if (loaded_) return loaded_->name;
  return held_ || table_ ? "matrix" : MatrixName(path_);
}

absl::StatusOr<MatrixFile> Source::Read(const std::string& name, const ReadOptions& options,
                                        const Messages& messages) const {
  if (loaded_) return loaded_->a;
  absl::StatusOr<MatrixFile> file = held_    ? ReadHeld(*held_, name, options)
                                    : table_ ? ParseMatrix(*table_, name, options)
                                             : ReadMatrix(path_, options);
  if (file.ok()) messages.Warn(file->warnings);
  return file;
}

Operands::Operands(const py::handle& a, const py::handle& b, std::string name)
    : a_(a), name_(name.empty() ? a_.DefaultName() : std::move(name)) {
  if (!b.is_none()) b_.emplace(b);
}

Settings Operands::Defaults() const {
  Settings settings;
  if (a_.loaded()) {
    settings.reader = a_.loaded()->read_under.reader;
    settings.b = a_.loaded()->read_under.b;
    settings.b_reader = a_.loaded()->read_under.b_reader;
  }
  return settings;
}

absl::StatusOr<std::optional<MatrixFile>> Operands::ReadB(const Settings& settings, Index k,
                                                          const Messages& messages) const {
  if (b_) return b_->Read("b", OptionsForB(settings), messages);
  if (a_.loaded() && KeyOfB(a_.loaded()->read_under) == KeyOfB(settings)) return a_.loaded()->b;
  if (!HasOwnMatrix(settings.b)) return std::nullopt;
  TAILORS_ASSIGN_OR_RETURN(MatrixFile file, OpenB(settings, k));
  messages.Warn(file.warnings);
  return file;
}

absl::StatusOr<std::shared_ptr<Loaded>> Operands::Open(const Settings& settings,
                                                       const Messages& messages) const {
  if (const std::shared_ptr<Loaded>& loaded = a_.loaded()) {
    // A loaded A is never read again, so the settings for reading it must not change. The call may
    // still give another B or another name.
    Settings with_its_b = settings;
    with_its_b.b = loaded->read_under.b;
    with_its_b.b_reader = loaded->read_under.b_reader;
    TAILORS_RETURN_IF_ERROR(CheckReadAlike(loaded->read_under, with_its_b));
    if (!b_ && KeyOfB(settings) == KeyOfB(loaded->read_under) && name_ == loaded->name) {
      loaded->tracer.Trim();
      return loaded;
    }
  }
  TAILORS_ASSIGN_OR_RETURN(MatrixFile a, a_.Read(name_, OptionsForA(settings), messages));
  TAILORS_ASSIGN_OR_RETURN(std::optional<MatrixFile> b, ReadB(settings, a.matrix.cols(), messages));
  TAILORS_ASSIGN_OR_RETURN(NamedWorkload named,
                           PairOperands(a, name_, settings.b, b ? &*b : nullptr));
  return std::make_shared<Loaded>(std::move(a), std::move(b), std::move(named), settings);
}

}  // namespace tailors::internal::python
