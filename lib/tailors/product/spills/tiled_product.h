#ifndef TAILORS_PRODUCT_SPILLS_TILED_PRODUCT_H_
#define TAILORS_PRODUCT_SPILLS_TILED_PRODUCT_H_

#include "tailors/matrix/workload.h"
#include "tailors/tiling/geometry.h"
#include "tailors/tiling/tile_set.h"

namespace tailors::internal {

// A workload cut into PE tiles: all that is needed to count its spills.
//
// An output block is an M0 × N0 part of Z. A GLB slab (a range of K1 along K) is "active" for a
// block if, somewhere in the slab, the block's PE tiles of A and of B at the same k0 are both
// nonempty. An output spills once for each active slab after the slab that first reaches it.
//
// Both operands are seen as rows × K. So a row of `a_tiles` belongs to a row of blocks, and a row
// of `b_tiles` to a column of blocks. Within one row of blocks, the code calls the index of that
// column simply the `block`.
struct TiledProduct {
  const Workload& workload;
  Nest a_nest;
  Nest b_nest;
  const TileSet& a_tiles;
  const TileSet& b_tiles;
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_SPILLS_TILED_PRODUCT_H_
