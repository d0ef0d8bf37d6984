#include "tailors/sweep/folder_lock.h"

#include <fcntl.h>
#include <sys/file.h>

#include <filesystem>

#include "absl/strings/match.h"

namespace tailors::internal {

absl::Status FolderLock::Take(const std::string& folder, const std::string& name, int operation) {
  TAILORS_RETURN_IF_ERROR(MakeFolder(folder + "/locks"));
  TAILORS_ASSIGN_OR_RETURN(File file,
                           File::Open(absl::StrCat(folder, "/locks/", name), O_RDWR | O_CREAT));
  // Some cluster file systems have no locks. Checksums and renames keep the folder whole even so.
  if (flock(file.descriptor(), operation) != 0 && errno == EWOULDBLOCK) {
    return Failure(folder,
                   ": another sweep is using this folder; wait for it, or give another --out");
  }
  files_.push_back(std::move(file));
  return absl::OkStatus();
}

absl::StatusOr<FolderLock> FolderLock::ForSweep(const std::string& folder, Count shard,
                                                Count shards) {
  FolderLock lock;
  TAILORS_RETURN_IF_ERROR(lock.Take(folder, "folder", (shards == 1 ? LOCK_EX : LOCK_SH) | LOCK_NB));
  if (shards > 1)
    TAILORS_RETURN_IF_ERROR(
        lock.Take(folder, absl::StrCat(shard, "-of-", shards), LOCK_EX | LOCK_NB));
  return lock;
}

absl::StatusOr<FolderLock> FolderLock::ForOutputs(const std::string& folder) {
  FolderLock lock;
  TAILORS_RETURN_IF_ERROR(lock.Take(folder, "outputs", LOCK_EX));
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    const std::string name = entry.path().filename();
    for (const char* output : {"results.", "errors.", "summary.", "network.", "compare."}) {
      if (absl::StartsWith(name, output) && absl::EndsWith(name, AtomicFile::kDraftSuffix)) {
        std::filesystem::remove(entry.path(), error);
      }
    }
  }
  return lock;
}

}  // namespace tailors::internal
