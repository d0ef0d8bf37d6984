#ifndef TAILORS_PRODUCT_SPILLS_SINGLE_ROWS_H_
#define TAILORS_PRODUCT_SPILLS_SINGLE_ROWS_H_

#include "tailors/product/spills/tiled_product.h"

namespace tailors::internal {

// Where each PE tile of A is one short row of a GLB tile, a SpillTable would serve only a few
// outputs before it is cleared. It is then quicker for each output to look up its own slabs. B must
// be sparse.

// Whether the tiles are of that kind. `tile_pairs` are the pairs of PE tiles that share a slab.
bool SuitsSingleRows(const TiledProduct& tiled, Count multiplies, Count tile_pairs);

// The exact spills. Each PE tile of A must be one row high, and as wide as a GLB tile.
Count SpillsOfSingleRows(const TiledProduct& tiled);

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_SPILLS_SINGLE_ROWS_H_
