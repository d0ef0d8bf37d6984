#include "tailors/sweep/workbench.h"

#include "tailors/engine/operand_b.h"
#include "tailors/engine/run.h"

namespace tailors::internal {

absl::StatusOr<RunResult> Workbench::Compute(const Settings& point) {
  try {
    if (file_key_ != KeyOfA(point)) ReadA(point);
    if (!file_.ok()) return file_.status();
    if (!tracer_ || b_key_ != KeyOfB(point)) TAILORS_RETURN_IF_ERROR(PairWithB(point));
    tracer_->Trim();
    return RunVariants(*tracer_, point);
  } catch (const std::bad_alloc&) {
    tracer_.reset();
    return TooLarge(matrix_.path, ": out of memory");
  }
}

void Workbench::ReadA(const Settings& point) {
  file_key_ = KeyOfA(point);
  tracer_.reset();
  file_ = TooLarge(matrix_.path, ": out of memory");
  ReadOptions options = OptionsForA(point);
  options.memory_bytes = memory_.bytes;
  options.bytes_per_nonzero = memory_.bytes_per_nonzero;

  file_ = reader_.Read(matrix_, options);
}

absl::Status Workbench::PairWithB(const Settings& point) {
  tracer_.reset();
  TAILORS_ASSIGN_OR_RETURN(const auto b_file, HasOwnMatrix(point.b)
                                                  ? open_b_(point, file_->matrix.cols())
                                                  : SharedFile(nullptr));
  TAILORS_ASSIGN_OR_RETURN(NamedWorkload workload,
                           PairOperands(*file_, matrix_.name, point.b, b_file.get()));
  tracer_ = std::make_unique<Tracer>(std::move(workload));
  b_key_ = KeyOfB(point);
  return absl::OkStatus();
}

}  // namespace tailors::internal
