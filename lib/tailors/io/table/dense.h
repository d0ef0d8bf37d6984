#ifndef TAILORS_IO_TABLE_DENSE_H_
#define TAILORS_IO_TABLE_DENSE_H_

#include "tailors/io/input.h"
#include "tailors/io/table/layout.h"

namespace tailors::internal {

// Reads a matrix that is written in full, a row on each line, from its first line of data.
absl::StatusOr<MatrixFile> ReadDenseTable(Input& input, const TableLayout& layout,
                                          const ReadOptions& options);

}  // namespace tailors::internal

#endif  // TAILORS_IO_TABLE_DENSE_H_
