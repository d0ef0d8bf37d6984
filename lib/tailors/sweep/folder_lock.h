#ifndef TAILORS_SWEEP_FOLDER_LOCK_H_
#define TAILORS_SWEEP_FOLDER_LOCK_H_

#include <string>
#include <vector>

#include "tailors/base/files.h"

namespace tailors::internal {

// Locks on a sweep folder. The kernel releases them when the process ends, however it does.
class FolderLock {
 public:
  // Creates the folder and locks it, or fails at once if it is in use. A sweep of one shard needs
  // the folder to itself. Different shards of a larger sweep may use it at the same time.
  static absl::StatusOr<FolderLock> ForSweep(const std::string& folder, Count shard, Count shards);

  // The lock for writing the result files. Waits for it, and then removes the unfinished files that
  // killed writers left behind.
  static absl::StatusOr<FolderLock> ForOutputs(const std::string& folder);

 private:
  absl::Status Take(const std::string& folder, const std::string& name, int operation);

  std::vector<File> files_;
};

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_FOLDER_LOCK_H_
