#include "tailors/io/edge_list.h"

#include <algorithm>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "tailors/io/line_pipeline.h"
#include "tailors/io/scan.h"
#include "tailors/io/tokens.h"
#include "tailors/io/vertex_ids.h"

namespace tailors::internal {
namespace {

bool IsDelimiter(char c) { return c == ',' || c == ';' || c == '|'; }

// Spreadsheets save an empty row as its delimiters.
bool HoldsNoEdge(absl::string_view line) {
  const auto* first = std::find_if_not(
      line.begin(), line.end(), [](char c) { return IsSpace(c) || IsDelimiter(c) || c == '"'; });
  if (first == line.end() || *first == '%') return true;
  // A spreadsheet's error in place of an id is no comment.
  const absl::string_view rest = line.substr(static_cast<size_t>(first - line.begin()));
  for (const char* error : {"#N/A", "#DIV/0!", "#REF!", "#VALUE!", "#NAME?", "#NUM!"}) {
    if (absl::StartsWith(rest, error)) return false;
  }
  return *first == '#';
}

// Takes the next field off `line`, without its quotes.
absl::string_view NextField(absl::string_view& line) {
  line = Trim(line);
  const bool quoted = absl::ConsumePrefix(&line, "\"");
  const auto* end = std::find_if(line.begin(), line.end(), [&](char c) {
    return quoted ? c == '"' : IsSpace(c) || IsDelimiter(c);
  });
  const absl::string_view field = line.substr(0, static_cast<size_t>(end - line.begin()));
  line.remove_prefix(field.size());
  if (quoted) absl::ConsumePrefix(&line, "\"");
  line = Trim(line);
  if (!line.empty() && IsDelimiter(line[0])) line.remove_prefix(1);
  return Trim(field);
}

// The fast path. Both ids must be set off alike: "1,234;5" is not the edge (1, 234).
bool ScanEdge(absl::string_view line, Edge& edge) {
  const char* text = line.data();
  if (!ScanWhole(text, edge.from)) return false;
  const char delimiter = *text++;
  return (delimiter == ' ' || delimiter == '\t' || IsDelimiter(delimiter)) &&
         ScanWhole(text, edge.to) && (*text == delimiter || *text == '\n' || *text == '\r');
}

absl::StatusOr<Edge> ParseEdge(absl::string_view line) {
  const absl::string_view whole_line = line;
  const absl::string_view first = NextField(line);
  const absl::string_view second = NextField(line);
  const std::optional<Count> from = ParseWhole(first);
  const std::optional<Count> to = ParseWhole(second);
  if (!from || !to) {
    return Failure("an edge is two ids, whole numbers of 0 or more, but the line is ",
                   Quoted(whole_line));
  }
  const char* after_first = first.data() + first.size();
  const char* after_second = second.data() + second.size();
  if (after_second != whole_line.data() + whole_line.size() && *after_first != *after_second &&
      (*after_first == ',' || *after_second == ',') &&
      (absl::StrContains(whole_line, ';') || absl::StrContains(Trim(whole_line), '\t'))) {
    return Failure("an id seems to hold a comma in ", Quoted(whole_line),
                   "; write ids without digit grouping");
  }
  return Edge{*from, *to};
}

struct EdgeBatch {
  Buffer<Edge> edges;
  Edge largest{0, 0};
};

void ParseEdges(Ids ids, Chunk& chunk, EdgeBatch& batch) {
  batch.edges.clear();
  batch.largest = {0, 0};
  for (size_t i = 0; i < chunk.lines(); ++i) {
    Edge edge{};
    if (!ScanEdge(chunk.Line(i), edge)) {
      if (HoldsNoEdge(chunk.Line(i))) continue;
      const absl::StatusOr<Edge> parsed = ParseEdge(chunk.Line(i));
      if (!parsed.ok()) return chunk.Fail(i, std::string(parsed.status().message()));
      edge = *parsed;
    }
    if (ids == Ids::kOne && (edge.from == 0 || edge.to == 0)) {
      return chunk.Fail(i, "id 0, but --ids one says that ids start at 1; try --ids zero");
    }
    batch.edges.push_back(edge);
    batch.largest = {std::max(batch.largest.from, edge.from), std::max(batch.largest.to, edge.to)};
  }
}

// What stands before the first edge.
struct Preamble {
  bool marked = false;  // By something that Matrix Market never has: # comments, commas.
  bool bipartite = false;
  Storage storage = Storage::kGeneral;
  std::vector<Count> first_numbers;  // The whole numbers of the first edge's line, if all are.
};

// KONECT's first line is "% sym unweighted", "% bip posweighted" or the like.
void ReadKonectMark(absl::string_view line, Preamble& preamble) {
  if (!absl::ConsumePrefix(&line, "%")) return;
  const absl::string_view kind = NextWord(line);
  if (kind != "sym" && kind != "asym" && kind != "bip") return;
  preamble.marked = true;
  preamble.bipartite = kind == "bip";
  if (kind == "sym") preamble.storage = Storage::kSymmetric;
}

absl::StatusOr<Preamble> ReadPreamble(Input& input) {
  constexpr int kMaxHeaderRows = 4;  // A title, Excel's "sep=;", column names, units.
  Preamble preamble;
  for (int header_rows = 0;; input.SkipLine()) {
    TAILORS_ASSIGN_OR_RETURN(const std::optional<absl::string_view> line, input.PeekLine());
    if (!line) return input.Error("the file holds no matrix: no entry or edge was found");
    if (HoldsNoEdge(*line)) {
      preamble.marked |= absl::StartsWith(Trim(*line), "#");
      ReadKonectMark(Trim(*line), preamble);
      continue;
    }
    absl::string_view rest = *line;
    const absl::string_view first = NextField(rest);
    if (first.empty() && header_rows == 0) {
      return input.ErrorAt(input.line(),
                           "the first column has no name, so it may be a row index "
                           "and not a vertex; save the file without it (index=False in pandas)");
    }
    if (ClassifyValue(first) != Value::kInvalid ||
        ClassifyValue(NextField(rest)) != Value::kInvalid) {
      preamble.marked |= std::any_of(line->begin(), line->end(), IsDelimiter);
      for (rest = *line; !IsBlankOrComment(rest) && preamble.first_numbers.size() < 4;) {
        preamble.first_numbers.push_back(ParseWhole(NextWord(rest)).value_or(~Count{0}));
      }
      return preamble;
    }
    if (++header_rows > kMaxHeaderRows) {
      return input.ErrorAt(input.line(),
                           "not a known matrix format, nor an edge list with "
                           "whole-number ids: found ",
                           Quoted(*line));
    }
    if (absl::StrContains(absl::AsciiStrToLower(*line), "matrixmarket")) {
      return input.ErrorAt(input.line(), "the %%MatrixMarket banner is damaged: ", Quoted(*line));
    }
  }
}

// Whether the first line would also do as "rows columns entries" for the rest.
bool CouldBeSizeLine(const std::vector<Count>& first, const Graph& graph) {
  return first.size() == 3 && first[2] == graph.edges.size() - 1 &&
         graph.largest.from <= first[0] && graph.largest.to <= first[1];
}

}  // namespace

absl::StatusOr<MatrixFile> ReadEdgeList(Input& input, const ReadOptions& options) {
  TAILORS_ASSIGN_OR_RETURN(const Preamble preamble, ReadPreamble(input));
  const bool in_doubt = !preamble.marked && options.format == Format::kDetect;
  absl::Status no_banner =
      input.ErrorAt(input.line(),
                    "there is no %%MatrixMarket banner, so this line could be a size line or an "
                    "edge; add the banner, or say which with --format mtx or --format edges");
  const std::string name = absl::AsciiStrToLower(input.name());
  if (in_doubt && absl::StrContains(name.substr(name.rfind('/') + 1), ".mtx")) return no_banner;

  Graph graph{.edges = {}, .bipartite = preamble.bipartite, .storage = preamble.storage};
  TAILORS_RETURN_IF_ERROR(LinePipeline(input).Run<EdgeBatch>(
      [&](Chunk& chunk, EdgeBatch& batch) { ParseEdges(options.ids, chunk, batch); },
      [&](const Chunk& /*chunk*/, EdgeBatch& batch) {
        graph.edges.insert(graph.edges.end(), batch.edges.begin(), batch.edges.end());
        graph.largest = {std::max(graph.largest.from, batch.largest.from),
                         std::max(graph.largest.to, batch.largest.to)};
        return At(input.name(), options.CheckSize(0, 0, graph.edges.size() * 3 / 2));
      }));
  if (in_doubt && CouldBeSizeLine(preamble.first_numbers, graph)) return no_banner;

  absl::StatusOr<MatrixFile> file = NumberVertices(std::move(graph), options);
  if (!file.ok()) return At(input.name(), file.status());
  return file;
}

}  // namespace tailors::internal
