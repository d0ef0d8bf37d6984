#ifndef TAILORS_TILING_SWIFTILES_H_
#define TAILORS_TILING_SWIFTILES_H_

#include <vector>

#include "tailors/tiling/tiler.h"

namespace tailors::internal {

// The intermediate results of Swiftiles, as well as its answer.
struct SwiftilesSteps {
  Shape initial;  // The first guess, from the operand's density.
  // The occupancies of the sampled tiles of that shape, in falling order. Empty if no sample was
  // needed.
  std::vector<Count> samples;
  Shape target;  // The answer.
};

SwiftilesSteps RunSwiftiles(const TileRequest& request, Tax& tax);

// The tiler of ExTensor-OB (section 4 of the paper). From a small sample of tiles, it predicts the
// shape at which a share y of the tiles overbook the buffer.
Shape SwiftilesTiler(const TileRequest& request, Tax& tax);

}  // namespace tailors::internal

#endif  // TAILORS_TILING_SWIFTILES_H_
