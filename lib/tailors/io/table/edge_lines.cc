#include "tailors/io/table/edge_lines.h"

#include <algorithm>

#include "absl/strings/match.h"
#include "tailors/io/scan.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

struct EdgeLine {
  Edge edge{};
  uint64_t nonzero = 1;
  bool both_ways = false;
};

// The fast path: numbers as programs write them, with one delimiter between them.
class EdgeScanner {
 public:
  explicit EdgeScanner(const TableLayout& layout)
      : delimiter_(layout.delimiter),
        other_delimiter_(layout.delimiter == kBlanks ? '\t' : layout.delimiter),
        from_(layout.roles.from),
        to_(layout.roles.to),
        value_(layout.roles.value.value_or(~size_t{0})),
        last_(layout.roles.needed() - 1),
        width_(layout.width) {}

  // For the usual list, whose first two columns are all that count.
  bool ScanPair(const char* text, EdgeLine& line) const {
    return ScanWhole(text, line.edge.from) && IsDelimiter(*text++) &&
           ScanWhole(text, line.edge.to) && ScanRest(text);
  }

  bool Scan(const char* text, EdgeLine& line) const {
    uint64_t ignored = 0;
    line.nonzero = value_ <= last_ ? 0 : 1;
    for (size_t column = 0; column <= last_; ++column) {
      if (column > 0 && !IsDelimiter(*text++)) return false;
      const bool scanned = column == from_ ? ScanWhole(text, line.edge.from)
                           : column == to_
                               ? ScanWhole(text, line.edge.to)
                               : ScanValue(text, column == value_ ? line.nonzero : ignored);
      if (!scanned) return false;
    }
    return ScanRest(text);
  }

 private:
  bool IsDelimiter(char c) const { return c == delimiter_ || c == other_delimiter_; }

  // Passes over the columns that are not read. Their number is checked only if they are all whole
  // numbers, since the line might then be a list of neighbours.
  bool ScanRest(const char* text) const {
    for (size_t columns = last_ + 1;; ++columns) {
      if (AtLineEnd(text)) return columns == width_;
      if (!IsDelimiter(*text++)) return false;
      const char* start = text;
      uint64_t digits = 0;
      ScanDigitRun(text, digits);
      if (text == start)
        return *text == '{' || (*text == '-' && text[1] > '0' && text[1] <= '9') ||
               (*text | 0x20) >= 'a';
      if (*text == '.') return true;
    }
  }

  char delimiter_;
  char other_delimiter_;
  size_t from_;
  size_t to_;
  size_t value_;
  size_t last_;
  size_t width_;
};

// A line of nothing but ids, and more or fewer than the others, is the mark of another format.
absl::Status CheckWidth(const Fields& fields, const TableLayout& layout) {
  const bool allowed = fields.size() > layout.width
                           ? layout.may_be_wider
                           : fields.size() == layout.width || layout.may_be_narrower;
  const auto is_digits = [](absl::string_view field) {
    return !field.empty() && std::all_of(field.begin(), field.end(), IsDigit);
  };
  if (allowed || !std::all_of(fields.begin(), fields.end(), is_digits)) return absl::OkStatus();
  return Failure(
      "this line has ", fields.size(), " columns where others have ", layout.width,
      ", so the file may be no edge list. --format edges takes the first two ids of every line as "
      "an edge all the same; see also --format counted, adjacency and metis");
}

absl::StatusOr<Count> ParseId(absl::string_view field, absl::string_view line,
                              const TableLayout& layout) {
  if (MayGroupDigits(field) && !(layout.pointed_ids && absl::EndsWith(field, ".000"))) {
    if (absl::StrContains(field, ',') || absl::EndsWith(field, ".000") || layout.delimiter == ';') {
      return Failure("an id seems to hold a ",
                     absl::StrContains(field, ',') ? "comma" : "mark between its thousands", " in ",
                     Quoted(line), "; write ids without digit grouping");
    }
  }
  const std::optional<Count> id = ParseWhole(field);
  if (id) return *id;
  return Failure("an edge is two ids, whole numbers of 0 or more, but the line is ", Quoted(line),
                 Cell(field).number ? "; --columns says which columns hold the ids. If the file is "
                                      "no list but a matrix written in full, give --format dense"
                 : field.empty() || field[0] == '#'
                     ? ""
                     : "; remove the line if it is no edge. --ids compact reads names if the first "
                       "lines have them");
}

// The general path: any spelling, and the cause of any fault. Leaves the line's fields in `fields`.
absl::StatusOr<EdgeLine> ParseEdgeLine(absl::string_view line, const TableLayout& layout,
                                       Fields& fields) {
  const ColumnRoles& roles = layout.roles;
  const size_t needed = roles.needed();
  TAILORS_RETURN_IF_ERROR(CheckQuotesClose(line, layout.delimiter));
  SplitFields(line, layout.delimiter, fields);
  const auto has_ids = [&] {
    return fields.size() >= needed &&
           (layout.named || (ParseWhole(fields[roles.from]) && ParseWhole(fields[roles.to])));
  };
  if (!has_ids())
    SplitFields(line, DelimiterOf(line), fields);  // Files that were joined may differ.
  while (fields.size() > needed && fields.back().empty()) fields.pop_back();
  if (fields.size() < needed) {
    return Failure(roles.value ? "an entry is a row, a column and a value" : "an edge is two ids",
                   ", but the line is ", Quoted(line));
  }
  TAILORS_RETURN_IF_ERROR(CheckWidth(fields, layout));

  EdgeLine parsed;
  parsed.both_ways =
      roles.type && *roles.type < fields.size() && SaysUndirected(fields[*roles.type]);
  if (roles.value) {
    const Cell value(fields[*roles.value]);
    const absl::string_view text = fields[*roles.value];
    // pandas writes NaN as nothing and R as NA.
    if (!value.number && !text.empty() && text != "NA")
      return Failure("the value ", Quoted(text), " is not a number");
    parsed.nonzero = value.zero ? 0 : 1;
  }
  if (layout.named) {
    if (fields[roles.from].empty() || fields[roles.to].empty())
      return Failure("a vertex has no name in ", Quoted(line));
    return parsed;
  }
  TAILORS_ASSIGN_OR_RETURN(parsed.edge.from, ParseId(fields[roles.from], line, layout));
  TAILORS_ASSIGN_OR_RETURN(parsed.edge.to, ParseId(fields[roles.to], line, layout));
  return parsed;
}

// Among names, "#tag,#other" is an edge.
bool HoldsNoEdge(absl::string_view line, const TableLayout& layout) {
  if (!HoldsNoData(line)) return false;
  return !layout.named || layout.delimiter == kBlanks || line.size() < 2 || line[0] != '#' ||
         IsSpace(line[1]) || !absl::StrContains(line, layout.delimiter);
}

bool HoldsQuote(const Chunk& chunk) {
  if (chunk.lines() == 0) return false;
  const char* begin = chunk.Line(0).data();
  const absl::string_view last = chunk.Line(chunk.lines() - 1);
  return absl::StrContains({begin, static_cast<size_t>(last.data() + last.size() - begin)}, '"');
}

}  // namespace

void ParseEdgeLines(const TableLayout& layout, const ReadOptions& options, Chunk& chunk,
                    EdgeBatch& batch) {
  Buffer<Edge>& edges = batch.graph.edges;
  edges.resize(chunk.lines() * (layout.roles.type ? 2 : 1));
  batch.named.clear();
  const EdgeScanner scanner(layout);
  // The scanner does not look at the last columns, where a quote may open and not close.
  const bool scannable = !layout.named && !layout.roles.type && !HoldsQuote(chunk);
  const bool pair = layout.roles.from == 0 && layout.roles.needed() == 2;
  const Count least_id = options.ids == Ids::kOne && !layout.named ? 1 : 0;
  const bool keep_zeros = options.keep_zeros;
  Edge* out = edges.data();
  Edge largest{0, 0};
  Count skipped = 0;
  Fields fields;
  for (size_t i = 0, lines = chunk.lines(); i < lines; ++i) {
    const absl::string_view text = chunk.Line(i);
    EdgeLine line;
    if (!scannable || !(pair ? scanner.ScanPair(text.data(), line)
                             : scanner.Scan(text.data(), line))) [[unlikely]] {
      if (HoldsNoEdge(text, layout)) {
        ++skipped;
        continue;
      }
      const absl::StatusOr<EdgeLine> parsed = ParseEdgeLine(text, layout, fields);
      if (!parsed.ok()) return chunk.Fail(i, std::string(parsed.status().message()));
      line = *parsed;
      if (layout.named) {
        if (line.nonzero == 0 && !keep_zeros) continue;
        batch.named.emplace_back(fields[layout.roles.from], fields[layout.roles.to]);
        if (line.both_ways)
          batch.named.emplace_back(fields[layout.roles.to], fields[layout.roles.from]);
        continue;
      }
      if (line.both_ways && (line.nonzero != 0 || keep_zeros)) {
        *out++ = {line.edge.to, line.edge.from};
        largest = {std::max(largest.from, line.edge.to), std::max(largest.to, line.edge.from)};
      }
    }
    if (std::min(line.edge.from, line.edge.to) < least_id) return chunk.Fail(i, kIdZeroAmongOnes);
    largest = {std::max(largest.from, line.edge.from), std::max(largest.to, line.edge.to)};
    *out = line.edge;
    out += line.nonzero != 0 || keep_zeros ? 1 : 0;
  }
  edges.resize(static_cast<size_t>(out - edges.data()));
  batch.graph.largest = largest;
  batch.lines = chunk.lines() - skipped;
}

}  // namespace tailors::internal
