#ifndef TAILORS_PRODUCT_SPILLS_TILED_PRODUCT_H_
#define TAILORS_PRODUCT_SPILLS_TILED_PRODUCT_H_

#include <optional>
#include <span>
#include <vector>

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
  // The PE slabs in which A has a tile in one row of blocks, in rising order. They may be put in
  // `scratch`.
  std::span<const Index> SlabsOfA(Index block_row, std::vector<Index>& scratch) const {
    if (a_tiles.grid.rows() > 0) return a_tiles.grid.Row(block_row);
    const std::span<const Index> ks = workload.a().Row(block_row);
    scratch.resize(std::max(scratch.size(), ks.size()));
    const Axis axis = a_nest.k;
    size_t count = 0;
    Index previous = kMaxIndex;
    for (const Index k : ks) {
      const Index slab = scratch[count] = axis.even() ? axis.EvenTileOf(k) : axis.TileOf(k);
      count += std::exchange(previous, slab) != slab ? 1U : 0U;
    }
    return {scratch.data(), count};
  }

  // Calls visit(SlabsOfA()) for each row of blocks, in order.
  template <typename Visit>
  void ForEachRowOfA(Visit visit) const {
    std::vector<Index> scratch;
    for (Index row = 0; row < a_nest.rows.tiles(); ++row) visit(SlabsOfA(row, scratch));
  }

  const Workload& workload;
  Nest a_nest;
  Nest b_nest;
  // This may be empty if A's tiles are one row high, and only then. SlabsOfA() finds such tiles
  // from A's rows, so read them through it.
  const TileSet& a_tiles;
  const TileSet& b_tiles;
  // How many pairs of a nonempty PE tile of A and one of B lie in the same PE slab, if the caller
  // knows. Otherwise they are counted from the tiles.
  std::optional<Count> tile_pairs{};
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_SPILLS_TILED_PRODUCT_H_
