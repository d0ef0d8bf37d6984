#include "apps/tailors/matrix_argument.h"

#include "apps/tailors/output.h"
#include "tailors/engine/run.h"
#include "tailors/io/read_matrix.h"

namespace tailors::internal::app {

MatrixArgument::MatrixArgument(Flags& flags) {
  flags.Text("matrix", "FILE", path_, "A matrix file of any format, or - for standard input");
  flags.ShowProgress();
}

absl::StatusOr<MatrixFile> MatrixArgument::Read(const Settings& settings) const {
  absl::StatusOr<MatrixFile> file = ReadMatrix(path_, settings.reader);
  if (file.ok()) Warn(file->warnings);
  return file;
}

absl::StatusOr<std::unique_ptr<Tracer>> MatrixArgument::Open(const Settings& settings) const {
  std::vector<std::string> warnings;
  absl::StatusOr<NamedWorkload> workload = ReadOperands(path_, settings, warnings);
  Warn(warnings);
  if (!workload.ok()) return workload.status();
  return std::make_unique<Tracer>(*std::move(workload));
}

}  // namespace tailors::internal::app
