#ifndef TAILORS_TILING_PRESCIENT_H_
#define TAILORS_TILING_PRESCIENT_H_

#include "tailors/tiling/tiler.h"

namespace tailors::internal {

// The tiler of ExTensor-P, which knows every tile's occupancy and never overbooks. Of the shapes
// that the shape rule allows, it returns the largest whose fullest tile fits the buffer. It passes
// over a k extent at which not even tiles of one row would fit for the other operand.
Shape PrescientTiler(const TileRequest& request, Tax& tax);

}  // namespace tailors::internal

#endif  // TAILORS_TILING_PRESCIENT_H_
