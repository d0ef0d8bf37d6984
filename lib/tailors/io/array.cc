// Decides whether an array of numbers is a dense matrix or a list of edges, and reads it. Unless
// the format is given, an array is taken for edges only if it has two rows or two columns of ids,
// and its name, a declared size or a sorted order supports that. An array that could be either is
// refused.

#include "tailors/io/array.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "tailors/base/job.h"
#include "tailors/io/vertex_ids.h"

namespace tailors::internal {
namespace {

// With fewer edges than this, a row of a dense matrix is too likely to be sorted by chance.
constexpr Count kFewestSortedEdges = 8;

absl::StatusOr<MatrixFile> DenseMatrix(const ArrayView& array, const ReadOptions& options) {
  TAILORS_RETURN_IF_ERROR(options.CheckSize(array.rows, array.cols, 0));
  Buffer<Entry> entries;
  for (Index row = 0; row < array.rows && array.cols > 0; ++row) {
    StopIfAsked();
    for (Index col = 0; col < array.cols; ++col) {
      if (options.keep_zeros || !array.is_zero(row, col)) entries.push_back({row, col});
    }
    TAILORS_RETURN_IF_ERROR(options.CheckSize(array.rows, array.cols, entries.size()));
  }
  return MatrixFile(Matrix::FromEntries(static_cast<Index>(array.rows),
                                        static_cast<Index>(array.cols), std::move(entries)),
                    "dense");
}

// The edges that the array lists. The sources and the targets each fill a "lane": a row if
// `along_rows`, and otherwise a column. For triplets, a third lane holds the values.
absl::StatusOr<Graph> EdgesOfArray(const ArrayView& array, bool along_rows,
                                   const ReadOptions& options) {
  const Count lanes = along_rows ? array.rows : array.cols;
  const Count edges = along_rows ? array.cols : array.rows;
  if (lanes < 2 || edges == 0)
    return Failure("a list of edges needs two ", along_rows ? "rows" : "columns", " of ids");
  TAILORS_RETURN_IF_ERROR(options.CheckSize(0, 0, edges * 3 / 2));
  const bool triplets = options.format == Format::kTriplets;
  Graph graph;
  graph.bipartite = triplets && !options.undirected;
  if (options.undirected) graph.storage = Storage::kSymmetric;
  for (Count i = 0; i < edges; ++i) {
    const std::optional<Count> from = along_rows ? array.id(0, i) : array.id(i, 0);
    const std::optional<Count> to = along_rows ? array.id(1, i) : array.id(i, 1);
    if (!from || !to) return Failure("edge ", i + 1, " is not two ids, whole numbers of 0 or more");
    graph.Cover({*from, *to});
    const bool dropped = triplets && lanes > 2 && !options.keep_zeros &&
                         (along_rows ? array.is_zero(2, i) : array.is_zero(i, 2));
    if (!dropped) graph.edges.push_back({*from, *to});
  }
  return graph;
}

// Rules out two kinds of dense array. Read as edges, one that is mostly zeros would repeat the edge
// (0, 0), and one of zeros and ones would have only two vertices.
bool CouldBeEdges(const Graph& graph) {
  const auto zero_pairs =
      static_cast<size_t>(std::count_if(graph.edges.begin(), graph.edges.end(),
                                        [](Edge edge) { return edge.from == 0 && edge.to == 0; }));
  return std::max(graph.largest.from, graph.largest.to) > 1 &&
         (zero_pairs < 2 || 10 * zero_pairs < graph.edges.size());
}

bool IsSortedByAnEnd(const Graph& graph) {
  const auto by = [&](Count Edge::*end) {
    return std::is_sorted(graph.edges.begin(), graph.edges.end(),
                          [&](Edge a, Edge b) { return a.*end < b.*end; }) &&
           graph.edges.front().*end != graph.edges[graph.edges.size() * 3 / 4].*end;
  };
  return graph.edges.size() >= kFewestSortedEdges && (by(&Edge::from) || by(&Edge::to));
}

}  // namespace

absl::StatusOr<MatrixFile> MatrixOfArray(const ArrayView& array, absl::string_view name,
                                         const ReadOptions& options) {
  const Format format = options.format;
  const bool told =
      format == Format::kEdges || format == Format::kTriplets || format == Format::kEdgeIndex;
  const bool along_rows = format == Format::kEdgeIndex || (array.rows <= 3 && array.cols > 3);
  const Count lanes = std::min(array.rows, array.cols);
  if (format == Format::kDense || (!told && (lanes < 2 || lanes > 3 || array.rows == array.cols)))
    return DenseMatrix(array, options);

  absl::StatusOr<Graph> graph =
      EdgesOfArray(array, told ? along_rows : array.rows < array.cols, options);
  if (!told) {
    if (!graph.ok() || !CouldBeEdges(*graph)) return DenseMatrix(array, options);
    const bool named_so =
        absl::StrContains(absl::AsciiStrToLower(name.substr(name.rfind('/') + 1)), "edge");
    if (lanes > 2 || !(named_so || array.declared_rows != 0 || IsSortedByAnEnd(*graph))) {
      return Failure("this array of ", array.rows, " x ", array.cols,
                     " may be a dense matrix (--format dense), a list of edges (--format ",
                     array.rows < array.cols ? "edge-index" : "edges",
                     lanes > 2 ? ") or of entries (--format triplets)" : ")");
    }
  }
  TAILORS_RETURN_IF_ERROR(graph.status());
  graph->bipartite |= array.declared_rows != array.declared_cols && !options.undirected;
  graph->least_rows = array.declared_rows;
  graph->least_cols = array.declared_cols;
  absl::StatusOr<MatrixFile> file = NumberVertices(*std::move(graph), options);
  if (file.ok() && array.declared_rows != 0 &&
      (file->origin.rows > array.declared_rows || file->origin.cols > array.declared_cols)) {
    file->warnings.push_back(absl::StrCat("the file declares ", array.declared_rows, " x ",
                                          array.declared_cols, " vertices, and its ids need ",
                                          file->origin.rows, " x ", file->origin.cols,
                                          "; if they start at 1, give --ids one"));
  }
  if (file.ok() && (along_rows || format == Format::kTriplets))
    file->origin.format = format == Format::kTriplets ? "triplets" : "edge-index";
  return file;
}

}  // namespace tailors::internal
