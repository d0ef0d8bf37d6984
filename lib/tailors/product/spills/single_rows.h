#ifndef TAILORS_PRODUCT_SPILLS_SINGLE_ROWS_H_
#define TAILORS_PRODUCT_SPILLS_SINGLE_ROWS_H_

#include "tailors/product/spills/tiled_product.h"

namespace tailors::internal {

// An exact count of spills for tilings in which each PE tile of A is one row high and as wide as a
// GLB tile. SpillCounter fills and clears a table for every row of blocks, which here is a single
// row of Z, and may have only a few outputs. It can then be quicker for each output to look up its
// own slabs. B must be sparse.

// Whether the tiles have that shape, and SpillsOfSingleRows() is likely to be the quicker method.
// `tile_pairs` is the number of pairs of nonempty PE tiles, one of each operand, in the same slab.
bool SuitsSingleRows(const TiledProduct& tiled, Count multiplies, Count tile_pairs);

// The exact spills. Each PE tile of A must be one row high, and as wide as a GLB tile.
Count SpillsOfSingleRows(const TiledProduct& tiled);

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_SPILLS_SINGLE_ROWS_H_
