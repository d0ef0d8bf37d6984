#ifndef TAILORS_SWEEP_LAYERS_H_
#define TAILORS_SWEEP_LAYERS_H_

#include <string>
#include <vector>

#include "tailors/sweep/find_matrices.h"

namespace tailors::internal {

// `matrices`, with each .safetensors file replaced by its two-dimensional tensors, called
// FILE/LAYER.
std::vector<MatrixPath> WithLayers(const std::vector<MatrixPath>& matrices);

// The hash of the matrix's file. The layers of a model share one, taken again only if the file
// changes.
absl::StatusOr<std::string> HashOfInput(const MatrixPath& matrix);

// Reads the matrix. Of a layer, only its own bytes are read.
absl::StatusOr<MatrixFile> ReadInput(const MatrixPath& matrix, ReadOptions options);

// What tells its journal from the others.
std::string JournalKey(const MatrixPath& matrix);

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_LAYERS_H_
