#ifndef TAILORS_APPS_TAILORS_SWEEP_FLAGS_H_
#define TAILORS_APPS_TAILORS_SWEEP_FLAGS_H_

#include <string>
#include <vector>

#include "apps/tailors/flags.h"
#include "tailors/sweep/prepare.h"

namespace tailors::internal::app {

// What `sweep`, `compare` and `network` share: the matrices, the grid, the folder, and where the
// work runs.
class SweepFlags {
 public:
  SweepFlags(
      Flags& flags, const std::string& help_of_out,
      const std::string& help_of_paths = "Matrix files, folders of them, or a study file (.json)");

  const std::vector<std::string>& paths() const { return paths_; }
  const std::vector<std::string>& axes() const { return axes_; }
  const std::string& out() const { return out_; }

  // Fails if the flags do not go together. --out may be left out if the sweep `may_be_temporary`.
  absl::Status Check(bool may_be_temporary) const;

  // Runs the sweep, or submits it, or counts its work, and prints the result.
  absl::Status Run(const PreparedSweep& sweep) const;

 private:
  absl::Status ParseShard(const std::string& text);
  absl::Status Submit(const Plan& plan) const;
  absl::Status RunHere(const Plan& plan, const PointList& points, const std::string& folder) const;

  Flags& flags_;
  std::vector<std::string> paths_;
  std::vector<std::string> axes_;
  std::string out_;
  bool dry_run_ = false;
  Count shard_ = 0;  // 0: the whole sweep.
  Count shard_count_ = 1;
  bool no_merge_ = false;
  bool slurm_ = false;
  Count tasks_ = 16;
  Count max_running_ = 0;
  std::vector<std::string> sbatch_options_;
};

// --designs and --baseline.
void AddDesignFlags(Flags& flags, ComparedDesigns& designs, const std::string& more_help);

}  // namespace tailors::internal::app

#endif  // TAILORS_APPS_TAILORS_SWEEP_FLAGS_H_
