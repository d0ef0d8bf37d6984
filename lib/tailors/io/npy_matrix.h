#ifndef TAILORS_IO_NPY_MATRIX_H_
#define TAILORS_IO_NPY_MATRIX_H_

#include "tailors/io/input.h"
#include "tailors/io/matrix_file.h"
#include "tailors/io/npy.h"

namespace tailors::internal {

// A .npy file, which holds a dense matrix or an edge index.
bool IsNpy(absl::string_view head);
absl::StatusOr<MatrixFile> ReadNpy(Input& input, const ReadOptions& options);

// The same for an array called `name` in memory.
absl::StatusOr<MatrixFile> MatrixOfNpy(const NpyArray& array, absl::string_view name,
                                       const ReadOptions& options);

}  // namespace tailors::internal

#endif  // TAILORS_IO_NPY_MATRIX_H_
