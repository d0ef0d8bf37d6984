#ifndef TAILORS_BASE_FILE_HASHES_H_
#define TAILORS_BASE_FILE_HASHES_H_

#include <filesystem>
#include <string>
#include <system_error>
#include <tuple>

#include "tailors/base/files.h"
#include "tailors/base/memo.h"

namespace tailors::internal {

// Remembers what HashFile() gave, so that a file is read again only if its size or its time of
// change differs. Threads may share it.
class FileHashes {
 public:
  absl::StatusOr<std::string> Of(const std::string& path) {
    namespace fs = std::filesystem;
    std::error_code ignored;
    return hashes_.Get({fs::absolute(path, ignored), fs::file_size(path, ignored),
                        fs::last_write_time(path, ignored)},
                       [&] { return HashFile(path); });
  }

 private:
  using FileState = std::tuple<std::filesystem::path, Count, std::filesystem::file_time_type>;

  Memo<FileState, absl::StatusOr<std::string>> hashes_;
};

}  // namespace tailors::internal

#endif  // TAILORS_BASE_FILE_HASHES_H_
