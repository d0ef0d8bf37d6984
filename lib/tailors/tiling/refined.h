#ifndef TAILORS_TILING_REFINED_H_
#define TAILORS_TILING_REFINED_H_

#include "tailors/tiling/tiler.h"

namespace tailors::internal {

// Swiftiles, which then samples again at its own prediction and corrects it, for a few rounds.
// Each round draws a number of tiles that depends on y and k, not on the matrix.
Shape RefinedTiler(const TileRequest& request, Tax& tax);

}  // namespace tailors::internal

#endif  // TAILORS_TILING_REFINED_H_
