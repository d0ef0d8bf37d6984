#include "tailors/io/line_pipeline.h"

#include <algorithm>
#include <atomic>

#include "tailors/io/scan.h"

namespace tailors::internal {
namespace {

// A chunk and what is parsed from it stay in a core's second-level cache.
constexpr size_t kChunkBytes = size_t{120} << 10;

}  // namespace

void LinePipeline::Load(Chunk& chunk) {
  chunk.fault_.reset();
  chunk.size_ = 0;
  Buffer<char>& text = chunk.text_;
  text.assign(unfinished_line_.begin(), unfinished_line_.end());
  while (chunk.size_ == 0 && !ended_) {
    const size_t held = text.size();
    text.reserve(held + kChunkBytes + kScanPadding + 1);
    text.resize(held + kChunkBytes);
    const absl::StatusOr<size_t> read = input_.Read(std::span(text).subspan(held));
    if (!read.ok() || held > Input::kMaxLineBytes) {
      chunk.read_status_ = read.status();
      chunk.line_too_long_ = read.ok();
      text.clear();
      ended_ = true;
      break;
    }
    text.resize(held + *read);
    ended_ = *read < kChunkBytes;
    if (ended_ && !text.empty() && text.back() != '\n') text.push_back('\n');
    const size_t newline = absl::string_view(text.data() + held, text.size() - held).rfind('\n');
    if (newline != absl::string_view::npos) chunk.size_ = held + newline + 1;
  }
  unfinished_line_.assign(text.data() + chunk.size_, text.data() + text.size());
  text.resize(chunk.size_);
  text.resize(chunk.size_ + kScanPadding, 0);
}

absl::Status LinePipeline::RunSlots(size_t slots, absl::FunctionRef<void(Chunk&, size_t)> parse,
                                    absl::FunctionRef<absl::Status(const Chunk&, size_t)> store) {
  std::vector<Chunk> chunks(slots);
  absl::Status status;
  std::atomic<bool> failed = false;
  next_line_ = input_.line();
  RunPipeline(
      slots,
      [&](size_t slot) {
        if (ended_ || failed) return false;
        Load(chunks[slot]);
        return true;
      },
      [&](size_t slot) {
        Chunk& chunk = chunks[slot];
        chunk.newlines_.resize(chunk.size_ + kScanPadding + 1);
        chunk.newlines_[0] = ~uint32_t{0};
        chunk.lines_ = FindNewlines(chunk.text_.data(), chunk.size_, chunk.newlines_.data() + 1);
        parse(chunk, slot);
      },
      [&](size_t slot) {
        if (failed) return;
        Chunk& chunk = chunks[slot];
        chunk.first_line_ = std::exchange(next_line_, next_line_ + chunk.lines_);
        if (chunk.fault_) {
          status = input_.ErrorAt(chunk.LineNumber(chunk.fault_->first), chunk.fault_->second);
        } else if (chunk.line_too_long_) {
          status = input_.LineTooLong(next_line_);
        } else {
          status = chunk.read_status_.ok() ? store(chunk, slot) : chunk.read_status_;
        }
        failed = !status.ok();
      });
  return status;
}

}  // namespace tailors::internal
