#ifndef TAILORS_IO_TABLE_LISTS_H_
#define TAILORS_IO_TABLE_LISTS_H_

#include "tailors/io/input.h"
#include "tailors/io/table/layout.h"

namespace tailors::internal {

// Reads a table whose lines differ in length, from its first line of data: as a METIS graph or as
// an adjacency list, whichever the format setting or else the whole file bears out.
absl::StatusOr<MatrixFile> ReadLists(Input& input, const TableLayout& layout,
                                     const ReadOptions& options);

}  // namespace tailors::internal

#endif  // TAILORS_IO_TABLE_LISTS_H_
