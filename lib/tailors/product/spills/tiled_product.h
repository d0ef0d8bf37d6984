#ifndef TAILORS_PRODUCT_SPILLS_TILED_PRODUCT_H_
#define TAILORS_PRODUCT_SPILLS_TILED_PRODUCT_H_

#include "tailors/matrix/workload.h"
#include "tailors/tiling/geometry.h"
#include "tailors/tiling/tile_set.h"

namespace tailors::internal {

// A workload cut into PE tiles. An output spills once for each GLB k slab, after the one that
// first reaches it, in which its M0 × N0 block has a pair of nonempty PE tiles.
struct TiledProduct {
  const Workload& workload;
  Nest a_nest;
  Nest b_nest;
  const TileSet& a_tiles;
  const TileSet& b_tiles;
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_SPILLS_TILED_PRODUCT_H_
