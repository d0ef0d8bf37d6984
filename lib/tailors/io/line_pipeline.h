#ifndef TAILORS_IO_LINE_PIPELINE_H_
#define TAILORS_IO_LINE_PIPELINE_H_

#include <optional>
#include <string>

#include "absl/functional/function_ref.h"
#include "tailors/base/parallel.h"
#include "tailors/io/input.h"

namespace tailors::internal {

// Whole lines of text, followed by the padding that scan.h needs.
class Chunk {
 public:
  size_t lines() const { return lines_; }

  // A line without its newline.
  absl::string_view Line(size_t i) const {
    const uint32_t begin = newlines_[i] + 1;
    return {text_.data() + begin, newlines_[i + 1] - begin};
  }

  // Reports what is wrong with line `i`. The pipeline stops there.
  void Fail(size_t i, std::string cause) { fault_.emplace(i, std::move(cause)); }

  // The number in the file of line `i`. Known only once the chunk is being stored.
  Count LineNumber(size_t i) const { return first_line_ + i; }

 private:
  friend class LinePipeline;

  Buffer<char> text_;
  size_t size_ = 0;
  Buffer<uint32_t> newlines_;  // Begins with the one before the first line, at position -1.
  size_t lines_ = 0;
  Count first_line_ = 0;
  std::optional<std::pair<size_t, std::string>> fault_;
  absl::Status read_status_;
  bool line_too_long_ = false;
};

// Reads the rest of an input in chunks: one thread reads or decompresses while the others parse.
class LinePipeline {
 public:
  explicit LinePipeline(Input& input) : input_(input) {}

  // Calls parse(Chunk&, Batch&) in parallel, then store(const Chunk&, Batch&) in file order,
  // which returns a status. Batches are reused. The earliest error in the file is returned.
  template <typename Batch, typename Parse, typename Store>
  absl::Status Run(Parse parse, Store store) {
    std::vector<Batch> batches(PipelineSlots());
    return RunSlots(
        batches.size(), [&](Chunk& chunk, size_t slot) { parse(chunk, batches[slot]); },
        [&](const Chunk& chunk, size_t slot) { return store(chunk, batches[slot]); });
  }

  // The number of the last line, once Run() has returned.
  Count last_line() const { return next_line_ - 1; }

 private:
  absl::Status RunSlots(size_t slots, absl::FunctionRef<void(Chunk&, size_t)> parse,
                        absl::FunctionRef<absl::Status(const Chunk&, size_t)> store);
  void Load(Chunk& chunk);

  Input& input_;
  std::string unfinished_line_;
  bool ended_ = false;
  Count next_line_ = 0;
};

}  // namespace tailors::internal

#endif  // TAILORS_IO_LINE_PIPELINE_H_
