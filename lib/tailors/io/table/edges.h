#ifndef TAILORS_IO_TABLE_EDGES_H_
#define TAILORS_IO_TABLE_EDGES_H_

#include "tailors/io/input.h"
#include "tailors/io/table/layout.h"

namespace tailors::internal {

// Reads a list of edges, or of a matrix's entries, from its first line of data. It is refused if it
// is shorter than its comments declare, or if the whole of it turns out to have another reading.
absl::StatusOr<MatrixFile> ReadEdges(Input& input, const TableLayout& layout,
                                     const ReadOptions& options);

}  // namespace tailors::internal

#endif  // TAILORS_IO_TABLE_EDGES_H_
