#ifndef TAILORS_IO_ARCHIVE_H_
#define TAILORS_IO_ARCHIVE_H_

#include <memory>
#include <optional>
#include <string>

#include "tailors/io/input.h"

struct archive;

namespace tailors::internal {

enum class Packing { kBzip2, kXz, kZstd, kTar, kZip };

// How a stream is packed, or nothing if it is not. `head` is its first 512 bytes or more.
std::optional<Packing> DetectPacking(absl::string_view head);

// Unpacks an input in one pass, through libarchive. Nothing is written to disk. A compressed
// stream counts as an archive of one member.
class Archive {
 public:
  // `input` must outlive the result.
  static absl::StatusOr<std::unique_ptr<Archive>> Open(Input& input, Packing packing);

  Archive(const Archive&) = delete;
  Archive& operator=(const Archive&) = delete;
  ~Archive();

  // Moves to the next regular file and returns its name; nothing at the end.
  absl::StatusOr<std::optional<std::string>> Next();

  // The current member's bytes, valid until Next().
  std::unique_ptr<Source> Member();

  // Not OK once the archive itself has proved cut or corrupt.
  const absl::Status& status() const { return status_; }

 private:
  class MemberSource;

  Archive(Input& input, Packing packing) : input_(input), packing_(packing) {}
  absl::StatusOr<absl::string_view> NextBlock();
  absl::Status CheckEnd();
  absl::Status Broken(absl::string_view detail = "");

  Input& input_;
  Packing packing_;
  archive* handle_ = nullptr;
  std::string tail_;  // The last two blocks that were read.
  size_t last_block_bytes_ = 0;
  absl::Status status_;
};

}  // namespace tailors::internal

#endif  // TAILORS_IO_ARCHIVE_H_
