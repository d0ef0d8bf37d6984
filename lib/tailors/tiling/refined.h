#ifndef TAILORS_TILING_REFINED_H_
#define TAILORS_TILING_REFINED_H_

#include "tailors/tiling/tiler.h"

namespace tailors::internal {

// Swiftiles with corrections: it samples again at the shape that Swiftiles predicts, and adjusts
// the shape for a few rounds, to bring the share of overbooked tiles closer to y. The number of
// tiles that a round draws depends on the options y and k, not on the size of the matrix.
Shape RefinedTiler(const TileRequest& request, Tax& tax);

}  // namespace tailors::internal

#endif  // TAILORS_TILING_REFINED_H_
