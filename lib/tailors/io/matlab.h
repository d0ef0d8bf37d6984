#ifndef TAILORS_IO_MATLAB_H_
#define TAILORS_IO_MATLAB_H_

#include "tailors/io/input.h"
#include "tailors/io/matrix_file.h"

namespace tailors::internal {

// MATLAB files of version 5 to 7.3, through matio. The matrix is SuiteSparse's Problem.A, or else
// the only sparse variable, or the only matrix; `options.member` names another.
bool IsMatlab(absl::string_view head);
absl::StatusOr<MatrixFile> ReadMatlab(Input& input, const ReadOptions& options);

}  // namespace tailors::internal

#endif  // TAILORS_IO_MATLAB_H_
