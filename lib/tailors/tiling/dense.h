#ifndef TAILORS_TILING_DENSE_H_
#define TAILORS_TILING_DENSE_H_

#include "tailors/tiling/tiler.h"

namespace tailors::internal {

// ExTensor-N: the largest square that would fit if dense, made of whole tiles of the level below.
// It never looks at the matrix.
Shape DenseTiler(const TileRequest& request, Tax& tax);

}  // namespace tailors::internal

#endif  // TAILORS_TILING_DENSE_H_
