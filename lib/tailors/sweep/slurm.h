#ifndef TAILORS_SWEEP_SLURM_H_
#define TAILORS_SWEEP_SLURM_H_

#include <string>
#include <vector>

#include "tailors/sweep/plan.h"

namespace tailors::internal {

struct SlurmRequest {
  std::string folder;
  std::string program;                       // This program, where the nodes can reach it.
  std::vector<std::string> sweep_arguments;  // What follows "sweep" on the command line.
  std::vector<std::string> sbatch_options;   // Given to both jobs.
};

struct Submission {
  std::vector<Count> shards;  // Those that were missing.
  std::string array_job;      // Empty if none was.
  std::string merge_job;
};

// Submits a job array with a task for each shard that lacks rows, and a merge that starts once the
// array has ended, however it does.
absl::StatusOr<Submission> SubmitToSlurm(const Plan& plan, const SlurmRequest& request);

// One word of a POSIX shell that stands for exactly `text`.
std::string ShellQuote(absl::string_view text);

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_SLURM_H_
