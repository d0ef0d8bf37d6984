#ifndef TAILORS_SWEEP_FOLDER_LOCK_H_
#define TAILORS_SWEEP_FOLDER_LOCK_H_

#include <string>
#include <vector>

#include "tailors/base/files.h"

namespace tailors::internal {

// Locks on a sweep folder. The kernel releases them when the process ends, however it does.
class FolderLock {
 public:
  // Creates the folder. A whole sweep excludes all others; a shard only the same shard, and whole
  // sweeps. Fails at once if the folder is in use.
  static absl::StatusOr<FolderLock> ForSweep(const std::string& folder, Count shard, Count shards);

  // For writing the files at the folder's top. Waits for its turn, then removes the drafts that
  // killed writers left there.
  static absl::StatusOr<FolderLock> ForOutputs(const std::string& folder);

 private:
  absl::Status Take(const std::string& folder, const std::string& name, int operation);

  std::vector<File> files_;
};

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_FOLDER_LOCK_H_
