#ifndef TAILORS_SWEEP_SLURM_COMMANDS_H_
#define TAILORS_SWEEP_SLURM_COMMANDS_H_

#include <optional>
#include <string>
#include <vector>

#include "tailors/base/numbers.h"
#include "tailors/base/status.h"

namespace tailors::internal {

// Slurm's own programs, run with no shell between. Their complaints go to our standard error.
class SlurmCommands {
 public:
  // `cluster` is what sbatch's --clusters was given, if anything.
  explicit SlurmCommands(std::string cluster) : cluster_(std::move(cluster)) {}

  // Returns the job's id.
  static absl::StatusOr<std::string> Submit(std::vector<std::string> arguments);

  struct ArrayLimits {
    Count size = 1001;  // MaxArraySize: every index is below it.
    Count tasks = kMaxIndex;
  };
  absl::StatusOr<ArrayLimits> ReadArrayLimits() const;

  struct Task {
    std::string job;
    std::optional<Count> index;  // In its array.
  };
  // This user's tasks that are waiting or running.
  absl::StatusOr<std::vector<Task>> Queue() const;

 private:
  absl::StatusOr<std::string> Ask(std::vector<std::string> command) const;

  std::string cluster_;
};

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_SLURM_COMMANDS_H_
