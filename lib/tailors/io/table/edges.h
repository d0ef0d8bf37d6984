#ifndef TAILORS_IO_EDGE_LIST_H_
#define TAILORS_IO_EDGE_LIST_H_

#include "tailors/io/input.h"
#include "tailors/io/matrix_file.h"

namespace tailors::internal {

// Reads a SNAP, KONECT or CSV edge list. Columns after the second are ignored. Unless the format
// is forced, text that could as well be Matrix Market without its banner is refused.
absl::StatusOr<MatrixFile> ReadEdgeList(Input& input, const ReadOptions& options);

}  // namespace tailors::internal

#endif  // TAILORS_IO_EDGE_LIST_H_
