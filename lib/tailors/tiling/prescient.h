#ifndef TAILORS_TILING_PRESCIENT_H_
#define TAILORS_TILING_PRESCIENT_H_

#include "tailors/tiling/tiler.h"

namespace tailors::internal {

// ExTensor-P: the largest candidate whose fullest tile fits, and whose k extent leaves the other
// operand a fitting tile.
Shape PrescientTiler(const TileRequest& request, Tax& tax);

}  // namespace tailors::internal

#endif  // TAILORS_TILING_PRESCIENT_H_
