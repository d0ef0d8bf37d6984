#include "tailors/io/table/number_lines.h"

#include "tailors/io/line_pipeline.h"
#include "tailors/io/scan.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

struct ListBatch {
  Buffer<Count> numbers;
  Fields names;                                 // In place of numbers.
  std::vector<std::pair<size_t, size_t>> ends;  // A line of the chunk, and where its list ends.
};

// The fast path: digits and spaces.
bool ScanList(const char* text, Buffer<Count>& numbers) {
  const size_t before = numbers.size();
  while (true) {
    while (*text == ' ') ++text;
    if (*text == '\n') return true;
    Count number = 0;
    if (!ScanWhole(text, number) || IsDigit(*text)) break;
    numbers.push_back(number);
  }
  numbers.resize(before);
  return false;
}

void ParseLists(const TableLayout& layout, Chunk& chunk, ListBatch& batch) {
  batch = {};
  Fields fields;
  for (size_t i = 0; i < chunk.lines(); ++i) {
    absl::string_view line = chunk.Line(i);
    if (layout.named || !ScanList(line.data(), batch.numbers)) {
      if (HoldsNoData(line) && !Trim(line).empty()) continue;
      // "0: 1 2" and "0:1,2".
      const size_t colon = line.find(':');
      const bool headed = colon != absl::string_view::npos &&
                          (colon + 1 == line.size() || IsSpace(line[colon + 1]) || !layout.named);
      const absl::string_view rest = headed ? line.substr(colon + 1) : line;
      SplitFields(rest, layout.named && !headed ? layout.delimiter : DelimiterOf(rest), fields);
      if (headed) fields.insert(fields.begin(), Trim(line.substr(0, colon)));
      for (const absl::string_view field : fields) {
        if (field.empty()) continue;
        const std::optional<Count> number = ParseWhole(field);
        if (layout.named) {
          batch.names.push_back(field);
        } else if (number) {
          batch.numbers.push_back(*number);
        } else {
          return chunk.Fail(i, absl::StrCat("a list of neighbours holds ", Quoted(field),
                                            ", which is not a whole number"));
        }
      }
    }
    batch.ends.emplace_back(i, batch.numbers.size() + batch.names.size());
  }
}

}  // namespace

absl::StatusOr<NumberLines> NumberLines::Read(Input& input, const TableLayout& layout,
                                              const ReadOptions& options, VertexNames& names) {
  NumberLines lines;
  TAILORS_RETURN_IF_ERROR(LinePipeline(input).Run<ListBatch>(
      [&](Chunk& chunk, ListBatch& batch) { ParseLists(layout, chunk, batch); },
      [&](const Chunk& chunk, ListBatch& batch) {
        for (const auto& [line, end] : batch.ends) {
          lines.ends_.push_back(lines.numbers_.size() + end);
          lines.line_numbers_.push_back(chunk.LineNumber(line));
        }
        lines.numbers_.insert(lines.numbers_.end(), batch.numbers.begin(), batch.numbers.end());
        for (const absl::string_view name : batch.names) lines.numbers_.push_back(names.IdOf(name));
        return At(input.name(), options.CheckSize(0, 0, 2 * lines.numbers_.size() + lines.size()));
      }));
  return lines;
}

}  // namespace tailors::internal
