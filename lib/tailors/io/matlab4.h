#ifndef TAILORS_IO_MATLAB4_H_
#define TAILORS_IO_MATLAB4_H_

#include "tailors/io/input.h"
#include "tailors/io/matrix_file.h"

namespace tailors::internal {

// MATLAB files of version 4. The matrix is the only sparse variable, or the only matrix;
// `options.member` names another.
bool IsMatlab4(absl::string_view head);
absl::StatusOr<MatrixFile> ReadMatlab4(Input& input, const ReadOptions& options);

}  // namespace tailors::internal

#endif  // TAILORS_IO_MATLAB4_H_
