#ifndef TAILORS_SWEEP_SLURM_H_
#define TAILORS_SWEEP_SLURM_H_

#include <string>
#include <vector>

#include "tailors/sweep/plan.h"

namespace tailors::internal {

struct SlurmRequest {
  std::string folder;
  std::string program;                       // This program, where the nodes can reach it.
  std::vector<std::string> sweep_arguments;  // What follows the command on the command line.
  std::vector<std::string> sbatch_options;   // Given to every job.
  Count max_running = 0;                     // Tasks at once; 0 for no limit.
};

struct Submission {
  std::vector<Count> shards;  // Those submitted now: they lacked rows, and were not queued.
  std::string array_job;      // The first of `array_jobs`; empty if there is none.
  std::string merge_job;
  std::vector<std::string> array_jobs{};
  std::vector<Count> queued_shards{};
  std::vector<std::string> warnings{};
};

// Submits a task for each shard that lacks rows and is not queued, in as many job arrays as the
// cluster's limits need. Also submits a merge, which starts once those tasks have ended, whether or
// not they succeeded.
absl::StatusOr<Submission> SubmitToSlurm(const Plan& plan, const SlurmRequest& request);

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_SLURM_H_
