#ifndef TAILORS_IO_TABLE_READ_TABLE_H_
#define TAILORS_IO_TABLE_READ_TABLE_H_

#include "tailors/io/input.h"
#include "tailors/io/matrix_file.h"

namespace tailors::internal {

// Reads text that has no banner: an edge list, a matrix's entries, a dense table, an edge index, an
// adjacency list or a METIS graph. Where two readings remain, the error names them and their flags.
absl::StatusOr<MatrixFile> ReadTable(Input& input, const ReadOptions& options);

// Whether the first lines of `input` show which kind of table it is.
bool IsKnownTable(Input& input, const ReadOptions& options);

}  // namespace tailors::internal

#endif  // TAILORS_IO_TABLE_READ_TABLE_H_
