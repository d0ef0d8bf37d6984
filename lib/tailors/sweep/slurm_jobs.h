#ifndef TAILORS_SWEEP_SLURM_JOBS_H_
#define TAILORS_SWEEP_SLURM_JOBS_H_

#include <string>
#include <vector>

#include "tailors/base/numbers.h"
#include "tailors/base/status.h"

namespace tailors::internal {

// The jobs that were submitted for a sweep folder, as its slurm/jobs lists them: a line for each.
struct SlurmJob {
  static constexpr const char* kArray = "array";
  static constexpr const char* kMerge = "merge";

  // None if the folder has no list.
  static std::vector<SlurmJob> Read(const std::string& folder);
  static absl::Status Write(const std::string& folder, const std::vector<SlurmJob>& jobs);

  std::string kind;
  std::string id;
  std::string plan;  // The id of the plan that it was submitted for.
  Count offset = 0;  // A task's shard is its index plus this.
};

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_SLURM_JOBS_H_
