#ifndef TAILORS_IO_INPUT_H_
#define TAILORS_IO_INPUT_H_

#include <memory>
#include <optional>
#include <span>
#include <string>

#include "tailors/base/buffer.h"
#include "tailors/base/numbers.h"
#include "tailors/base/status.h"

namespace tailors::internal {

// A stream of bytes: a file, a decompressor or an archive member.
class Source {
 public:
  virtual ~Source() = default;

  // Reads some bytes; 0 means the end. Errors name the file.
  virtual absl::StatusOr<size_t> Read(std::span<char> into) = 0;

  // Moves ahead without reading, if it can, even beyond the end.
  virtual bool Jump(Count /*bytes*/) { return false; }
};

// Bytes that the caller keeps.
class MemorySource : public Source {
 public:
  explicit MemorySource(absl::string_view bytes) : bytes_(bytes) {}

  absl::StatusOr<size_t> Read(std::span<char> into) override {
    const size_t size = bytes_.copy(into.data(), into.size());
    bytes_.remove_prefix(size);
    return size;
  }

 private:
  absl::string_view bytes_;
};

// A Source with a name, look-ahead and a line count.
class Input {
 public:
  static constexpr size_t kMaxLineBytes = size_t{16} << 20;

  // `size_bytes` is the length of the stream, where that is known.
  Input(std::unique_ptr<Source> source, std::string name, std::optional<Count> size_bytes = {});

  // The file at `path`, which can jump ahead.
  static absl::StatusOr<Input> OfFile(const std::string& path);

  // The next `size` bytes, or fewer at the end. They stay valid until the next call.
  absl::StatusOr<absl::string_view> Peek(size_t size);

  // Passes over bytes that Peek() returned.
  void Skip(size_t size) { start_ += size; }

  // Fills `into`, unless the stream ends first.
  absl::StatusOr<size_t> Read(std::span<char> into);

  // The rest of the stream. Fails if that is longer than `max_bytes`.
  absl::StatusOr<std::string> ReadAll(Count max_bytes);

  // Passes over `bytes`, or all that is left if that is less.
  absl::Status Discard(Count bytes);

  // Reads to the end, so that the layers below check their checksums.
  absl::Status Drain();

  // The next line without its line ending, left in the stream; nothing at the end.
  absl::StatusOr<std::optional<absl::string_view>> PeekLine();

  // Passes over the line that PeekLine() returned.
  void SkipLine();

  // The number of the line that PeekLine() returns next, from 1.
  Count line() const { return line_; }

  // For a caller that reads the Source directly, and never through this Input.
  Source& source() const { return *source_; }
  const std::string& name() const { return name_; }
  std::optional<Count> size_bytes() const { return size_bytes_; }

  // "name:line".
  std::string Place(Count line) const { return absl::StrCat(name_, ":", line); }

  template <typename... Parts>
  absl::Status Error(const Parts&... cause) const {
    return Failure(name_, ": ", cause...);
  }

  template <typename... Parts>
  absl::Status ErrorAt(Count line, const Parts&... cause) const {
    return Failure(Place(line), ": ", cause...);
  }

  absl::Status LineTooLong(Count line) const;

 private:
  std::unique_ptr<Source> source_;
  std::string name_;
  std::optional<Count> size_bytes_;
  Buffer<char> ahead_;
  size_t start_ = 0;
  size_t peeked_line_bytes_ = 0;
  bool ended_ = false;
  Count line_ = 1;
};

}  // namespace tailors::internal

#endif  // TAILORS_IO_INPUT_H_
