// A .npy file, which holds a dense matrix, a convolution's weights or an edge index.
#ifndef TAILORS_IO_NPY_MATRIX_H_
#define TAILORS_IO_NPY_MATRIX_H_

#include <string>

#include "absl/status/statusor.h"
#include "tailors/io/checkpoint/tensor.h"
#include "tailors/io/input.h"
#include "tailors/io/matrix_file.h"
#include "tailors/io/npy.h"

namespace tailors::internal {

bool IsNpy(absl::string_view head);
absl::StatusOr<MatrixFile> ReadNpy(Input& input, const ReadOptions& options);

// Reads all of `input` into `bytes`, which the result points into.
absl::StatusOr<NpyArray> ReadNpyArray(Input& input, const ReadOptions& options, std::string& bytes);

// The tensor whose file begins with `head`. One of pickled objects counts as text. One whose header
// is damaged counts as a matrix, so that reading it gives the error.
Tensor TensorOfNpy(std::string name, absl::string_view head);

}  // namespace tailors::internal

#endif  // TAILORS_IO_NPY_MATRIX_H_
