#include "tailors/io/input.h"

#include <sys/stat.h>
#include <unistd.h>
#include <algorithm>

#include "absl/strings/strip.h"
#include "tailors/base/files.h"
#include "tailors/base/memory.h"

namespace tailors::internal {
namespace {

constexpr size_t kBlockBytes = size_t{1} << 16;

class FileSource : public Source {
 public:
  FileSource(File file, std::optional<Count> size_bytes)
      : file_(std::move(file)), size_bytes_(size_bytes) {}

  absl::StatusOr<size_t> Read(std::span<char> into) override { return file_.Read(into); }
  bool Jump(Count bytes) override {
    return size_bytes_ && lseek(file_.descriptor(),
                                static_cast<off_t>(std::min(bytes, *size_bytes_)), SEEK_CUR) >= 0;
  }

 private:
  File file_;
  std::optional<Count> size_bytes_;  // Only a regular file has one.
};

}  // namespace

Input::Input(std::unique_ptr<Source> source, std::string name, std::optional<Count> size_bytes)
    : source_(std::move(source)), name_(std::move(name)), size_bytes_(size_bytes) {}

absl::StatusOr<Input> Input::OfFile(const std::string& path) {
  TAILORS_ASSIGN_OR_RETURN(File file, File::OpenInput(path));
  struct stat facts {};
  std::optional<Count> size_bytes;
  if (fstat(file.descriptor(), &facts) == 0 && S_ISREG(facts.st_mode))
    size_bytes = static_cast<Count>(facts.st_size);
  std::string name = file.name();
  return Input(std::make_unique<FileSource>(std::move(file), size_bytes), std::move(name),
               size_bytes);
}

absl::StatusOr<absl::string_view> Input::Peek(size_t size) {
  while (ahead_.size() - start_ < size && !ended_) {
    ahead_.erase(ahead_.begin(), ahead_.begin() + static_cast<ptrdiff_t>(std::exchange(start_, 0)));
    const size_t held = ahead_.size();
    ahead_.resize(std::max(size, kBlockBytes));
    const absl::StatusOr<size_t> read = source_->Read(std::span(ahead_).subspan(held));
    ahead_.resize(held + read.value_or(0));
    if (!read.ok()) return read.status();
    ended_ = *read == 0;
  }
  return absl::string_view(ahead_.data() + start_, std::min(size, ahead_.size() - start_));
}

absl::StatusOr<size_t> Input::Read(std::span<char> into) {
  size_t filled = std::min(into.size(), ahead_.size() - start_);
  std::copy_n(ahead_.data() + start_, filled, into.data());
  start_ += filled;
  while (filled < into.size() && !ended_) {
    TAILORS_ASSIGN_OR_RETURN(const size_t read, source_->Read(into.subspan(filled)));
    filled += read;
    ended_ = read == 0;
  }
  return filled;
}

absl::StatusOr<std::string> Input::ReadAll(Count max_bytes) {
  std::string bytes;
  while (true) {
    TAILORS_ASSIGN_OR_RETURN(const absl::string_view block, Peek(kBlockBytes));
    if (block.empty()) return bytes;
    if (bytes.size() + block.size() > max_bytes) {
      return TooLarge(name_, ": longer than the ", FormatBytes(static_cast<double>(max_bytes)),
                      " of memory left for it; see --memory");
    }
    bytes.append(block.data(), block.size());
    Skip(block.size());
  }
}

absl::Status Input::Discard(Count bytes) {
  while (bytes > 0) {
    if (start_ == ahead_.size() && source_->Jump(bytes)) break;
    const size_t held = ahead_.size() - start_;
    TAILORS_ASSIGN_OR_RETURN(const absl::string_view block,
                             Peek(std::min<Count>(bytes, held > 0 ? held : kBlockBytes)));
    if (block.empty()) break;
    Skip(block.size());
    bytes -= block.size();
  }
  return absl::OkStatus();
}

absl::Status Input::Drain() { return Discard(~Count{0}); }

absl::StatusOr<std::optional<absl::string_view>> Input::PeekLine() {
  for (size_t size = 256; size <= kMaxLineBytes; size *= 2) {
    TAILORS_ASSIGN_OR_RETURN(const absl::string_view text, Peek(size));
    if (text.empty()) return std::nullopt;
    const size_t newline = text.find('\n');
    if (newline == absl::string_view::npos && text.size() == size) continue;
    const absl::string_view line = text.substr(0, newline);
    peeked_line_bytes_ = std::min(text.size(), line.size() + 1);
    return absl::StripSuffix(line, "\r");
  }
  return LineTooLong(line_);
}

void Input::SkipLine() {
  Skip(std::exchange(peeked_line_bytes_, 0));
  ++line_;
}

absl::Status Input::LineTooLong(Count line) const {
  return ErrorAt(line, "the line is longer than the limit of ", FormatBytes(kMaxLineBytes));
}

}  // namespace tailors::internal
