// Reads a list of edges in parallel chunks. The layout was chosen from the first lines only, so
// once every edge is known, the list is checked for signs of another reading: a first line of
// counts, a first column that is a row index, or fewer edges than the comments declare.

#include "tailors/io/table/edges.h"

#include <algorithm>
#include <vector>

#include "tailors/io/table/edge_lines.h"
#include "tailors/io/table/kind.h"
#include "tailors/io/table/vertex_names.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

// With fewer lines than this, the patterns below are mostly chance.
constexpr size_t kFewestToJudge = 5;

// Whether the first column has each number from 0 or 1 up just once.
bool FirstColumnNumbersLines(const Graph& graph) {
  const size_t lines = graph.edges.size();
  if (graph.largest.from > lines) return false;
  std::vector<bool> seen(lines + 1);
  for (const Edge& edge : graph.edges) {
    if (seen[edge.from]) return false;
    seen[edge.from] = true;
  }
  return !seen[0] || !seen[lines];
}

// Whether the first column rises strictly, as the row index of a filtered table does.
bool FirstColumnRises(const Graph& graph) {
  return std::adjacent_find(graph.edges.begin(), graph.edges.end(),
                            [](Edge a, Edge b) { return a.from >= b.from; }) == graph.edges.end();
}

bool IsDiagonal(const Graph& graph) {
  return std::all_of(graph.edges.begin(), graph.edges.end(),
                     [](Edge edge) { return edge.from == edge.to; });
}

// Whether the first edge would also do as "vertices edges" for the rest.
bool BeginsWithCounts(const Graph& graph) {
  const auto [vertices, edges] = graph.edges[0];
  const auto rest = std::span(graph.edges).subspan(1);
  if (rest.size() < 3 || (edges != rest.size() && 2 * edges != rest.size())) return false;
  Count smallest = vertices;
  Count largest = 0;
  for (const Edge& edge : rest) {
    smallest = std::min({smallest, edge.from, edge.to});
    largest = std::max({largest, edge.from, edge.to});
  }
  return largest < vertices + std::min<Count>(smallest, 1);
}

// Whether the first line may be pandas' header for unnamed columns, "0,1" or "0,1,2". It is taken
// for an edge if that edge or its reverse is listed again. pandas seldom writes other delimiters
// than commas, so with those it is taken for an edge if any other edge has vertex 0 or 1.
bool MayBePandasHeader(const Graph& graph, const Fields& first, char delimiter) {
  if (first.size() < 2 || first.size() > 3 || first[0] != "0" || first[1] != "1" ||
      (first.size() == 3 && first[2] != "2") || graph.edges.size() < 2 * kFewestToJudge)
    return false;
  return std::none_of(graph.edges.begin() + 1, graph.edges.end(), [&](Edge edge) {
    return delimiter == ',' ? std::max(edge.from, edge.to) == 1 && edge.from != edge.to
                            : std::min(edge.from, edge.to) <= 1;
  });
}

// Fails or warns if the whole table suggests another reading than a plain list of edges.
// `first_line` is the text of its first line of data.
absl::Status CheckOnlyReading(const Graph& graph, const TableLayout& layout,
                              absl::string_view first_line, std::vector<std::string>& warnings) {
  Fields first;
  SplitFields(first_line, layout.delimiter, first);
  if (layout.skipped > 0 || graph.edges.size() < 4) return absl::OkStatus();
  if (first.size() == 3 && ParseWhole(first[2]) == graph.edges.size() - 1 &&
      graph.largest.from == graph.edges[0].from && graph.largest.to == graph.edges[0].to) {
    return MayLackBanner();
  }
  if (first.size() == 2 && BeginsWithCounts(graph)) {
    return Failure(
        "this line could be the numbers of vertices and edges (--format counted) or an edge "
        "(--format edges)");
  }
  if (layout.first_line == 1 && MayBePandasHeader(graph, first, layout.delimiter)) {
    warnings.emplace_back(
        "line 1 was read as the edge (0, 1), and --format edges confirms that. If it is pandas' "
        "header for columns without names, give --columns 0,1");
  }
  if (!layout.may_be_indexed || graph.edges.size() < kFewestToJudge || IsDiagonal(graph))
    return absl::OkStatus();
  if (FirstColumnNumbersLines(graph) ||
      (graph.edges.size() >= 3 * kFewestToJudge && graph.largest.from < 4 * graph.edges.size() &&
       FirstColumnRises(graph))) {
    return MayBeIndexed("where edges start (--format edges)");
  }
  if (FirstColumnRises(graph))
    warnings.emplace_back(
        "the first column was read as where edges start. If it is a row index, give --columns 2-");
  return absl::OkStatus();
}

// How many edges the file has, going by its first chunk. Growing the list bit by bit would take
// longer than parsing it.
size_t LikelyEdges(const Chunk& first, const Input& input, const ReadOptions& options) {
  if (first.lines() == 0) return 0;
  const auto bytes =
      static_cast<Count>(first.Line(first.lines() - 1).end() + 1 - first.Line(0).begin());
  return std::min(CeilDiv(input.size_bytes().value_or(0), bytes) * first.lines() * 9 / 8,
                  options.MemoryBytes() / 4 / sizeof(Edge));
}

// Under --format counted: decides whether a lone count is of the vertices or of the `lines`, and
// whether the ids start at 1.
absl::Status ApplyCounts(Count lines, const TableLayout& layout, const ReadOptions& options,
                         Graph& graph, std::vector<std::string>& warnings) {
  if (layout.named || options.ids == Ids::kCompact) return absl::OkStatus();
  const Count count = layout.declared.rows;
  const Count largest = std::max(graph.largest.from, graph.largest.to);
  const bool has_zero = graph.HasIdZero();
  const bool lone = !layout.declared.edges;
  const Count needed = largest + (has_zero ? 1 : 0);
  const std::string reading =
      absl::StrCat("the ", count, " on line ", layout.declared.counts_line, " was read as the ");
  graph.ids_from_one |= !has_zero && largest == count;
  if (lone && count == lines && count != needed) {
    graph.least_rows = graph.least_cols = 0;
    if (count > needed) {
      warnings.push_back(absl::StrCat(reading,
                                      "number of edges. If it also counts the vertices, "
                                      "write it twice on that line"));
    }
  } else if (count < needed) {
    return Failure("this line declares ", count, " vertices", lone ? " or edges" : "",
                   ", but the file has ", lines, " edges with ids up to ", largest,
                   "; correct the line, or remove it");
  } else if (lone && count > largest + 1) {
    warnings.push_back(absl::StrCat(reading, "number of vertices, though the ids end at ", largest,
                                    ". If it counts the edges, the file has ", lines, " instead"));
  }
  return absl::OkStatus();
}

// An undirected graph's count may be of its lines, or of half or twice as many.
absl::Status CheckCount(Count lines, const TableLayout& layout, const ReadOptions& options,
                        std::vector<std::string>& warnings) {
  const Declarations& declared = layout.declared;
  const Count edges = declared.edges.value_or(lines);
  if (lines == edges || lines == 2 * edges || (declared.undirected && 2 * lines == edges))
    return absl::OkStatus();
  const std::string mismatch = absl::StrCat("line ", declared.counts_line, " declares ", edges,
                                            " edges, and the file has ", lines);
  if (lines < edges && options.format != Format::kEdges) {
    return Failure(mismatch, ": it may have been cut short. ",
                   options.format == Format::kCounted ? "Correct that line to read what there is"
                                                      : "--format edges reads what there is");
  }
  warnings.push_back(mismatch);
  return absl::OkStatus();
}

// Whether some edge starts where one ends. The ids are those of VertexNames, which have no gaps.
bool SharesAVertex(const Graph& graph) {
  std::vector<bool> starts(std::max(graph.largest.from, graph.largest.to) + 1);
  for (const Edge& edge : graph.edges) starts[edge.from] = true;
  return std::any_of(graph.edges.begin(), graph.edges.end(),
                     [&](Edge edge) { return starts[edge.to]; });
}

void NoteShape(const Graph& graph, const TableLayout& layout, const ReadOptions& options,
               std::vector<std::string>& warnings) {
  const auto [rows, cols] = graph.largest;
  if (layout.may_be_two_kinds && !graph.bipartite && graph.storage == Storage::kGeneral &&
      (layout.named ? !SharesAVertex(graph)
                    : 10 * Wide{std::min(rows, cols)} < 9 * Wide{std::max(rows, cols)})) {
    warnings.emplace_back(
        "read as a graph, which is square. If the two columns number different things, as users "
        "and items are, --format triplets reads a rectangular matrix");
  }
  if (layout.named || options.ids == Ids::kCompact) return;
  if (layout.roles.rows_and_columns && !layout.matrix && options.format == Format::kDetect &&
      std::min(rows, cols) < std::max(rows, cols) / 4 * 3) {
    warnings.emplace_back(
        "read as a graph, which is square, since no column is named value; --format triplets reads "
        "a rectangular matrix");
  }
  if (layout.matrix && options.FileChoosesIds() && !graph.ids_from_one && !graph.HasIdZero()) {
    warnings.emplace_back(
        "row 0 and column 0 are empty. If the indices start at 1, give --ids one; if not, --ids "
        "zero");
  }
}

}  // namespace

absl::StatusOr<MatrixFile> ReadEdges(Input& input, const TableLayout& layout,
                                     const ReadOptions& options) {
  const Declarations& declared = layout.declared;
  const bool bipartite = declared.bipartite || layout.matrix;
  const bool mirrored = declared.undirected || (options.undirected && !declared.bipartite);
  Graph graph{.edges = {},
              .bipartite = bipartite && !mirrored,
              .storage = mirrored ? Storage::kSymmetric : Storage::kGeneral,
              .ids_from_one = declared.ids_from_one,
              .least_rows = declared.rows,
              .least_cols = declared.cols};
  TAILORS_ASSIGN_OR_RETURN(const std::optional<absl::string_view> peeked, input.PeekLine());
  const std::string first_line(peeked.value_or(""));
  VertexNames names;
  Count lines = 0;
  LinePipeline pipeline(input);
  TAILORS_RETURN_IF_ERROR(pipeline.Run<EdgeBatch>(
      [&](Chunk& chunk, EdgeBatch& batch) { ParseEdgeLines(layout, options, chunk, batch); },
      [&](const Chunk& chunk, EdgeBatch& batch) {
        if (lines == 0) graph.edges.reserve(LikelyEdges(chunk, input, options));
        graph.edges.insert(graph.edges.end(), batch.graph.edges.begin(), batch.graph.edges.end());
        graph.Cover(batch.graph.largest);
        for (const auto& [from, to] : batch.named) graph.Add({names.IdOf(from), names.IdOf(to)});
        lines += batch.lines;
        return At(input.name(),
                  options.CheckSize(0, 0, graph.edges.size() * (layout.named ? 6 : 3) / 2));
      }));

  std::vector<std::string> warnings = layout.warnings;
  if (layout.assumed && !layout.matrix) {
    TAILORS_RETURN_IF_ERROR(
        At(input.Place(layout.first_line), CheckOnlyReading(graph, layout, first_line, warnings)));
  }
  TAILORS_RETURN_IF_ERROR(
      At(input.Place(pipeline.last_line()), CheckCount(lines, layout, options, warnings)));
  if (options.format == Format::kCounted) {
    TAILORS_RETURN_IF_ERROR(At(input.Place(declared.counts_line),
                               ApplyCounts(lines, layout, options, graph, warnings)));
  }
  NoteShape(graph, layout, options, warnings);
  const bool typed_undirected = layout.roles.type && graph.edges.size() == 2 * lines;

  absl::StatusOr<MatrixFile> file = layout.named ? names.Number(std::move(graph), options)
                                                 : NumberVertices(std::move(graph), options);
  if (!file.ok()) return At(input.name(), file.status());
  if (layout.matrix) {
    file->origin.format = "triplets";
    if (!layout.roles.two_kinds) file->warnings.clear();  // A matrix may well have empty rows.
  }
  file->origin.undirected |= typed_undirected;
  file->Warn(warnings);
  return file;
}

}  // namespace tailors::internal
