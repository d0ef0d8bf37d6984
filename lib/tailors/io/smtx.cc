#include "tailors/io/smtx.h"

#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "tailors/io/fibers.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

struct Line {
  absl::string_view text;
  Count number = 0;
};

// The first `count` lines that hold something; empty ones where the text has fewer.
std::vector<Line> FirstLines(absl::string_view text, size_t count) {
  std::vector<Line> lines;
  Count number = 0;
  for (const absl::string_view line : absl::StrSplit(text, '\n')) {
    ++number;
    if (!IsBlankOrComment(line)) lines.push_back({line, number});
    if (lines.size() == count) break;
  }
  lines.resize(count, {"", number});
  return lines;
}

// Rows, columns and nonzeros; or nothing.
std::vector<Count> ParseSize(absl::string_view line) {
  std::vector<Count> size;
  for (const absl::string_view field : absl::StrSplit(line, ',')) {
    const std::optional<Count> number = ParseWhole(Trim(field));
    if (!number) return {};
    size.push_back(*number);
  }
  return size.size() == 3 ? size : std::vector<Count>();
}

absl::StatusOr<Buffer<Count>> ParseList(Line line, Count declared, const char* what,
                                        const Input& input) {
  Buffer<Count> numbers;
  for (absl::string_view word = NextWord(line.text); !word.empty(); word = NextWord(line.text)) {
    const std::optional<Count> number = ParseWhole(word);
    if (!number) return input.ErrorAt(line.number, Quoted(word), " is not a whole number");
    if (numbers.size() == declared) {
      return input.ErrorAt(line.number, "more ", what, " than the ", declared, " declared");
    }
    numbers.push_back(*number);
  }
  if (numbers.size() < declared) {
    return input.ErrorAt(line.number, "fewer ", what, " than declared: ", numbers.size(), " of ",
                         declared);
  }
  return numbers;
}

}  // namespace

bool IsSmtx(absl::string_view head) {
  std::vector<Line> lines = FirstLines(head, 2);
  return !ParseSize(lines[0].text).empty() && !absl::StrContains(lines[1].text, ',') &&
         NextWord(lines[1].text) == "0";
}

absl::StatusOr<MatrixFile> ReadSmtx(Input& input, const ReadOptions& options) {
  TAILORS_ASSIGN_OR_RETURN(const std::string text, input.ReadAll(options.MemoryBytes() / 4));
  const std::vector<Line> lines = FirstLines(text, 4);
  const std::vector<Count> size = ParseSize(lines[0].text);
  if (size.empty()) return input.ErrorAt(lines[0].number, "expected 'rows, columns, nonzeros'");
  TAILORS_RETURN_IF_ERROR(options.Declare({size[0], size[1], size[2]}));
  TAILORS_RETURN_IF_ERROR(
      At(input.Place(lines[0].number), options.CheckSize(size[0], size[1], size[2])));
  TAILORS_ASSIGN_OR_RETURN(const auto offsets, ParseList(lines[1], size[0] + 1, "offsets", input));
  TAILORS_ASSIGN_OR_RETURN(const auto indices, ParseList(lines[2], size[2], "entries", input));
  if (!lines[3].text.empty()) return input.ErrorAt(lines[3].number, "more entries than declared");

  const absl::StatusOr<Matrix> matrix =
      MatrixOfFibers({.rows = size[0],
                      .cols = size[1],
                      .pointers = offsets.size(),
                      .entries = indices.size(),
                      .pointer = [&](Count i) { return offsets[i]; },
                      .index = [&](Count i) { return indices[i]; }},
                     [](Count /*position*/) { return true; });
  if (!matrix.ok()) return At(input.Place(lines[2].number), matrix.status());
  return MatrixFile(*matrix, "smtx");
}

}  // namespace tailors::internal
