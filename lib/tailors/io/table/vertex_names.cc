#include "tailors/io/table/vertex_names.h"

#include <algorithm>
#include <vector>

#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

// A key that sorts names in natural order. Each run of digits is prefixed with its length.
std::string SortKey(absl::string_view name) {
  std::string key;
  while (!name.empty()) {
    const auto digits =
        static_cast<size_t>(std::find_if_not(name.begin(), name.end(), IsDigit) - name.begin());
    if (digits == 0) {
      key.push_back(name[0]);
    } else {
      const size_t zeros = std::min(digits, name.find_first_not_of('0'));
      absl::StrAppend(&key, absl::Dec(digits - zeros, absl::kZeroPad4),
                      name.substr(zeros, digits - zeros));
    }
    name.remove_prefix(std::max<size_t>(digits, 1));
  }
  return key;
}

}  // namespace

absl::StatusOr<MatrixFile> VertexNames::Number(Graph graph, ReadOptions options) const {
  std::vector<std::tuple<std::string, absl::string_view, Count>> sorted;
  sorted.reserve(ids_.size());
  for (const auto& [name, id] : ids_) sorted.emplace_back(SortKey(name), name, id);
  std::sort(sorted.begin(), sorted.end());
  std::vector<Count> rank(sorted.size());
  for (size_t i = 0; i < sorted.size(); ++i) rank[std::get<Count>(sorted[i])] = i;
  for (Edge& edge : graph.edges) edge = {rank[edge.from], rank[edge.to]};
  graph.ids_from_one = false;
  graph.least_rows = graph.least_cols = graph.bipartite ? 0 : rank.size();
  graph.largest = {0, 0};
  // In a bipartite graph each side uses only some of the names, so its gaps must still be closed.
  options.ids = graph.bipartite || rank.empty() ? Ids::kCompact : Ids::kZero;
  TAILORS_ASSIGN_OR_RETURN(MatrixFile file, NumberVertices(std::move(graph), options));
  file.origin.ids = "compact";
  return file;
}

}  // namespace tailors::internal
