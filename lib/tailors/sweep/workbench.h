#ifndef TAILORS_SWEEP_WORKBENCH_H_
#define TAILORS_SWEEP_WORKBENCH_H_

#include <functional>
#include <memory>

#include "tailors/config/setting_table.h"
#include "tailors/engine/result.h"
#include "tailors/engine/tracer.h"
#include "tailors/sweep/find_matrices.h"
#include "tailors/sweep/layers.h"

namespace tailors::internal {

using SharedFile = absl::StatusOr<std::shared_ptr<const MatrixFile>>;

// The memory that one matrix may have, and what each of its nonzeros is taken to need.
struct MemoryShare {
  Count bytes = 0;
  double bytes_per_nonzero = 0;
};

// One matrix of a sweep, read when a point first needs it and kept while the following points can
// use it.
class Workbench {
 public:
  Workbench(const MatrixPath& matrix, InputReader& reader, MemoryShare memory,
            std::function<SharedFile(const Settings&, Index k)> open_b)
      : matrix_(matrix), reader_(reader), memory_(memory), open_b_(std::move(open_b)) {}

  absl::StatusOr<RunResult> Compute(const Settings& point);

  std::string hash() const { return file_.ok() ? file_->origin.hash : ""; }
  std::vector<std::string> TakeWarnings() {
    return file_.ok() ? std::exchange(file_->warnings, {}) : std::vector<std::string>();
  }

 private:
  void ReadA(const Settings& point);
  absl::Status PairWithB(const Settings& point);

  const MatrixPath& matrix_;
  InputReader& reader_;
  MemoryShare memory_;
  std::function<SharedFile(const Settings&, Index k)> open_b_;
  StageKey file_key_;
  absl::StatusOr<MatrixFile> file_;
  StageKey b_key_;
  std::unique_ptr<Tracer> tracer_;  // Of `file_` and `b_key_`; or null.
};

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_WORKBENCH_H_
