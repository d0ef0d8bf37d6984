#ifndef TAILORS_IO_VERTEX_IDS_H_
#define TAILORS_IO_VERTEX_IDS_H_

#include "tailors/io/matrix_file.h"

namespace tailors::internal {

struct Edge {
  Count from;
  Count to;
};

struct Graph {
  Buffer<Edge> edges;
  Edge largest{0, 0};      // The largest id in each column.
  bool bipartite = false;  // The two columns number different vertices.
  Storage storage = Storage::kGeneral;
};

// The adjacency matrix, with ids made rows and columns as `options.ids` says.
absl::StatusOr<MatrixFile> NumberVertices(Graph graph, const ReadOptions& options);

}  // namespace tailors::internal

#endif  // TAILORS_IO_VERTEX_IDS_H_
