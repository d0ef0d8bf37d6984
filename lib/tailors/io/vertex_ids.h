#ifndef TAILORS_IO_VERTEX_IDS_H_
#define TAILORS_IO_VERTEX_IDS_H_

#include <algorithm>

#include "tailors/io/matrix_file.h"

namespace tailors::internal {

inline constexpr const char* kIdZeroAmongOnes =
    "id 0, but --ids one says that ids start at 1; try --ids zero";

struct Edge {
  Count from;
  Count to;
};

struct Graph {
  Buffer<Edge> edges;
  Edge largest{0, 0};      // The largest id in each column.
  bool bipartite = false;  // The two columns number different vertices.
  Storage storage = Storage::kGeneral;
  bool ids_from_one = false;  // By the format's rule. See ReadOptions::FileChoosesIds().
  Count least_rows = 0;       // As declared, since the last vertices may have no edge.
  Count least_cols = 0;
  Buffer<Count> listed{};  // Vertices that are there whether they have an edge or not.

  void Add(Edge edge) {
    edges.push_back(edge);
    Cover(edge);
  }

  // Makes the matrix large enough for `edge`.
  void Cover(Edge edge) {
    largest = {std::max(largest.from, edge.from), std::max(largest.to, edge.to)};
  }

  bool HasIdZero() const;
};

// The adjacency matrix, with ids made rows and columns as `options.ids` says.
absl::StatusOr<MatrixFile> NumberVertices(Graph graph, const ReadOptions& options);

}  // namespace tailors::internal

#endif  // TAILORS_IO_VERTEX_IDS_H_
