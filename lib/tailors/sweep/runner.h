#ifndef TAILORS_SWEEP_RUNNER_H_
#define TAILORS_SWEEP_RUNNER_H_

#include <atomic>
#include <functional>

#include "tailors/sweep/plan.h"

namespace tailors::internal {

struct SweepProgress {
  std::string Text() const {
    return absl::StrCat(matrices_done, "/", matrices, " matrices, ", computed_rows + reused_rows,
                        " rows");
  }

  Count matrices = 0;
  Count matrices_done = 0;
  Count computed_rows = 0;
  Count reused_rows = 0;
  // Work is the bytes of a file times its rows. Rows that needed no computing count as skipped.
  double work = 0;
  double work_done = 0;
  double work_skipped = 0;
};

struct SweepOptions {
  std::string folder;
  Count shard = 1;
  Count memory_bytes = 0;                   // For all matrices in flight; 0: the machine's limit.
  const std::atomic<bool>* stop = nullptr;  // Once true, the sweep ends after the rows in hand.
  // Both are called by one thread at a time.
  std::function<void(const SweepProgress&)> on_progress = [](const SweepProgress&) {};
  std::function<void(const std::string&)> on_warning = [](const std::string&) {};
};

// Computes the rows of one shard that its journals lack, and records the shard as finished. A
// matrix that fails is recorded as such; only a stop or a failure to write is an error.
// The caller holds the folder's lock.
absl::StatusOr<SweepProgress> RunShard(const Plan& plan, const PointList& points,
                                       const SweepOptions& options);

// How many rows of one input `folder` lacks. It hashes the file if there are rows to check.
Count MissingRows(const Plan& plan, size_t input, const std::string& folder);

// The same for each input of one shard, or of all if that is 0.
std::vector<Count> MissingRowsByInput(const Plan& plan, const std::string& folder, Count shard = 0);

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_RUNNER_H_
