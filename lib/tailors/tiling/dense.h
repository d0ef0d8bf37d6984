#ifndef TAILORS_TILING_DENSE_H_
#define TAILORS_TILING_DENSE_H_

#include "tailors/tiling/tiler.h"

namespace tailors::internal {

// The tiler of ExTensor-N: the largest square tile that would fit even if it were dense, with a
// side that is a multiple of the side at the level below. It never looks at the matrix.
Shape DenseTiler(const TileRequest& request, Tax& tax);

// The largest tile without zeros that fits a buffer together with its mask, if it has one.
Count DenseCapacity(Count capacity, Count mask_bits_per_nonzero);

}  // namespace tailors::internal

#endif  // TAILORS_TILING_DENSE_H_
