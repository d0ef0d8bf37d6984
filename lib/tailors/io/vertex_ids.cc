#include "tailors/io/vertex_ids.h"

#include <algorithm>
#include <array>
#include <vector>

#include "absl/container/flat_hash_map.h"

namespace tailors::internal {
namespace {

using Columns = std::initializer_list<Count Edge::*>;

// Renumbers the ids in `columns` from 0, in rising order, and returns how many there are.
Count Compact(Buffer<Edge>& edges, Columns columns, const Buffer<Count>& listed = {}) {
  absl::flat_hash_map<Count, Count> rank;
  for (const Count id : listed) rank.try_emplace(id);
  for (const Edge& edge : edges) {
    for (const auto column : columns) rank.try_emplace(edge.*column);
  }
  std::vector<Count> ids;
  ids.reserve(rank.size());
  for (const auto& [id, unused] : rank) ids.push_back(id);
  std::sort(ids.begin(), ids.end());
  for (size_t i = 0; i < ids.size(); ++i) rank[ids[i]] = i;
  for (Edge& edge : edges) {
    for (const auto column : columns) edge.*column = rank[edge.*column];
  }
  return ids.size();
}

Count IdsInUse(const Buffer<Entry>& entries, Count ids) {
  std::vector<bool> used(ids);
  for (const Entry entry : entries) used[entry.row] = used[entry.col] = true;
  return static_cast<Count>(std::count(used.begin(), used.end(), true));
}

absl::StatusOr<Ids> IdsOf(const Graph& graph, const ReadOptions& options) {
  if (options.FileChoosesIds())
    return graph.ids_from_one && !graph.HasIdZero() ? Ids::kOne : Ids::kZero;
  if (options.ids == Ids::kOne && graph.HasIdZero()) return Failure(kIdZeroAmongOnes);
  return options.ids;
}

}  // namespace

bool Graph::HasIdZero() const {
  return std::count(listed.begin(), listed.end(), 0) != 0 ||
         std::any_of(edges.begin(), edges.end(),
                     [](Edge edge) { return edge.from == 0 || edge.to == 0; });
}

absl::StatusOr<MatrixFile> NumberVertices(Graph graph, const ReadOptions& options) {
  TAILORS_ASSIGN_OR_RETURN(const Ids numbering, IdsOf(graph, options));
  const Count first_id = numbering == Ids::kOne ? 1 : 0;
  Count rows = 0;
  Count cols = 0;
  if (numbering == Ids::kCompact) {
    rows = Compact(graph.edges,
                   graph.bipartite ? Columns{&Edge::from} : Columns{&Edge::from, &Edge::to},
                   graph.listed);
    cols = graph.bipartite ? Compact(graph.edges, {&Edge::to}) : rows;
  } else {
    const Count largest = std::max(graph.largest.from, graph.largest.to);
    if (largest >= kMaxIndex + first_id) {
      return Failure("the id ", largest, " is beyond the limit of ", kMaxIndex,
                     " vertices; --ids compact renumbers the ids");
    }
    rows =
        std::max(graph.least_rows, (graph.bipartite ? graph.largest.from : largest) + 1 - first_id);
    cols =
        std::max(graph.least_cols, (graph.bipartite ? graph.largest.to : largest) + 1 - first_id);
    if (!graph.bipartite) rows = cols = std::max(rows, cols);
  }
  const Count copies = graph.storage == Storage::kSymmetric ? 2 : 1;
  if (const absl::Status size = options.CheckSize(rows, cols, copies * graph.edges.size());
      !size.ok()) {
    const bool sparse_ids = rows > 2 * graph.edges.size();
    return absl::Status(size.code(),
                        absl::StrCat(size.message(), sparse_ids ? " and --ids compact" : ""));
  }

  Buffer<Entry> entries(graph.edges.size());
  std::transform(graph.edges.begin(), graph.edges.end(), entries.begin(), [&](Edge edge) {
    return Entry{static_cast<Index>(edge.from - first_id), static_cast<Index>(edge.to - first_id)};
  });
  graph.edges = Buffer<Edge>();
  const Count ids = std::max(rows, cols);
  const Count used = std::max(
      {IdsInUse(entries, ids), graph.least_rows, graph.least_cols, Count{graph.listed.size()}});

  MatrixFile file(Matrix::FromEntries(static_cast<Index>(rows), static_cast<Index>(cols),
                                      std::move(entries), graph.storage),
                  "edge-list");
  file.origin.ids = std::array{"zero", "one", "compact"}[static_cast<size_t>(numbering)];
  file.origin.undirected = graph.storage == Storage::kSymmetric;
  if (used < ids && ids - used > std::max<Count>(ids / 4, 16)) {
    file.warnings.push_back(absl::StrCat("the ids have large gaps: only ", used, " of ", ids,
                                         " are in use. Vertex numbering changes every tiling "
                                         "result; --ids compact closes the gaps"));
  }
  return file;
}

}  // namespace tailors::internal
