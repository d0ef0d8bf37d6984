#ifndef TAILORS_TILING_SWIFTILES_H_
#define TAILORS_TILING_SWIFTILES_H_

#include <vector>

#include "tailors/tiling/tiler.h"

namespace tailors::internal {

// What Swiftiles saw on the way to its answer.
struct SwiftilesSteps {
  Shape initial;
  std::vector<Count> samples;  // Occupancies at `initial`, falling. Empty if none was needed.
  Shape target;
};

SwiftilesSteps RunSwiftiles(const TileRequest& request, Tax& tax);

// ExTensor-OB (section 4 of the paper): estimate a size from the density, sample tiles of that
// size, and scale it so that a share y of them would overbook.
Shape SwiftilesTiler(const TileRequest& request, Tax& tax);

}  // namespace tailors::internal

#endif  // TAILORS_TILING_SWIFTILES_H_
