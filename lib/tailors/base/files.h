#ifndef TAILORS_BASE_FILES_H_
#define TAILORS_BASE_FILES_H_

#include <span>
#include <string>

#include "absl/functional/function_ref.h"
#include "tailors/base/numbers.h"
#include "tailors/base/status.h"

namespace tailors::internal {

// The current errno as a status that names the file and what was tried.
absl::Status SystemError(absl::string_view path, absl::string_view action);

// The errno of a status that SystemError() made; 0 for any other status.
int ErrnoOf(const absl::Status& status);

// Refuses an output that is the same file as an input.
absl::Status CheckDistinct(const std::string& input, const std::string& output);

// Fails if the file is read-only, or AtomicFile::Create() would fail. Call it before the work.
absl::Status CheckWritable(const std::string& path);

// An open file descriptor. Errors name the file. A wait on a pipe ends if the job is stopped.
class File {
 public:
  // `flags` are those of open(2).
  static absl::StatusOr<File> Open(const std::string& path, int flags);
  // Opens for reading; "-" is standard input.
  static absl::StatusOr<File> OpenInput(const std::string& path);

  File(File&& other) noexcept;
  File& operator=(File&& other) noexcept;
  ~File();

  // Reads some bytes; 0 means the end.
  absl::StatusOr<size_t> Read(std::span<char> into) const;
  // Reads exactly `bytes` from `offset` of a regular file.
  absl::StatusOr<std::string> ReadAt(Count offset, size_t bytes) const;
  absl::Status Write(absl::string_view bytes) const;
  absl::Status Sync() const;

  int descriptor() const { return descriptor_; }
  const std::string& name() const { return name_; }

 private:
  File(int descriptor, std::string name);

  // Returns once poll(2) reports one of `events`, or an error on the descriptor.
  void WaitFor(int16_t events) const;

  int descriptor_;
  int16_t awaited_;  // The poll(2) events that a read or a write must wait for.
  std::string name_;
};

// A file that appears under its name whole or not at all: the bytes go to a temporary file, the
// draft, which Commit() renames. Standard output ("-"), pipes and devices are written directly.
class AtomicFile {
 public:
  static absl::StatusOr<AtomicFile> Create(const std::string& path);

  AtomicFile(AtomicFile&& other) noexcept;
  ~AtomicFile();

  absl::Status Write(absl::string_view bytes);
  absl::Status Commit();

  // Where the bytes are until Commit().
  const std::string& draft_path() const { return draft_path_; }
  absl::Status Flush();

  // The ending of a draft's name. A process that is killed leaves its draft behind.
  static constexpr absl::string_view kDraftSuffix = ".draft";

 private:
  AtomicFile(File file, std::string path, std::string draft_path);

  File file_;
  std::string path_;
  std::string draft_path_;
  std::string pending_;
};

absl::Status WriteFile(const std::string& path, absl::string_view bytes);
absl::StatusOr<std::string> ReadFile(const std::string& path);
absl::StatusOr<std::string> HashFile(const std::string& path);
absl::Status MakeFolder(const std::string& path);

// Calls `visit` with the file's bytes, a block at a time.
absl::Status ForEachBlock(const std::string& path,
                          absl::FunctionRef<absl::Status(absl::string_view)> visit);

// Calls `visit` with each line, without its newline, and with its byte offset in the file.
absl::Status ForEachLine(const std::string& path,
                         absl::FunctionRef<absl::Status(absl::string_view, Count)> visit);

}  // namespace tailors::internal

#endif  // TAILORS_BASE_FILES_H_
