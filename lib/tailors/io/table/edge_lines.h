#ifndef TAILORS_IO_TABLE_EDGE_LINES_H_
#define TAILORS_IO_TABLE_EDGE_LINES_H_

#include <vector>

#include "tailors/io/line_pipeline.h"
#include "tailors/io/table/layout.h"
#include "tailors/io/vertex_ids.h"

namespace tailors::internal {

// The edges of one chunk of an edge list.
struct EdgeBatch {
  Graph graph;
  Count lines = 0;  // That hold an edge, or a zero.
  std::vector<std::pair<absl::string_view, absl::string_view>> named;  // In place of graph.edges.
};

// Parses the lines of `chunk`, or fails it at the first that is no edge as `layout` has them.
void ParseEdgeLines(const TableLayout& layout, const ReadOptions& options, Chunk& chunk,
                    EdgeBatch& batch);

}  // namespace tailors::internal

#endif  // TAILORS_IO_TABLE_EDGE_LINES_H_
