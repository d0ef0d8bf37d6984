#ifndef TAILORS_IO_SMTX_H_
#define TAILORS_IO_SMTX_H_

#include "tailors/io/input.h"
#include "tailors/io/matrix_file.h"

namespace tailors::internal {

// The Deep Learning Matrix Collection's format: "rows, columns, nonzeros", then a line of row
// offsets and a line of column indices.
bool IsSmtx(absl::string_view head);
absl::StatusOr<MatrixFile> ReadSmtx(Input& input, const ReadOptions& options);

}  // namespace tailors::internal

#endif  // TAILORS_IO_SMTX_H_
