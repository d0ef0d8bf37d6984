#ifndef TAILORS_TILING_OCCUPANCY_H_
#define TAILORS_TILING_OCCUPANCY_H_

#include "tailors/tiling/distribution.h"
#include "tailors/tiling/geometry.h"
#include "tailors/tiling/tile_set.h"

namespace tailors::internal {

// An operand's own extents. A dimension of 0 counts as 1, the least that a tile can have.
inline Shape WholeOf(const Pattern& operand) {
  return {std::max(operand.rows(), Index{1}), std::max(operand.cols(), Index{1})};
}

// The grid that cuts `operand` into `outer` tiles, and those into `inner` tiles.
inline Nest NestOf(const Pattern& operand, Shape outer, Shape inner) {
  return {{operand.rows(), operand.cols()}, outer, inner};
}

// The nonzeros of `row` within the columns `k`.
std::span<const Index> RowWithin(const Pattern& operand, Index row, Span k);

// The occupancy of one tile. It reads only that tile's rows, and for a full-width tile (one that
// spans all of K) only two row offsets.
Count CountBox(const Pattern& operand, const Box& box);

// How much of each tile's Load is counted.
enum class Detail {
  kOccupancy,  // The occupancy alone, which is all that a tiler needs. `fibers` is meaningless.
  kFibers,     // The fibers too.
};

// The exact load of every nonempty inner tile. Time and memory grow with the nonzeros, the
// dimensions and the nonempty tiles, but not with the number of empty tiles in the grid.
TileSet ExtractTiles(const Pattern& operand, const Nest& nest, Detail detail = Detail::kFibers);

// Like ExtractTiles(), for the range `tile_rows` alone and on one thread. Row 0 of the result is
// the first row of tiles in that range.
TileSet ExtractTileRows(const Pattern& operand, const Nest& nest, Span tile_rows);

// A quick estimate of a sparse operand's inner tiles, from a few rows of tiles.
struct TileGlimpse {
  Count tiles = 0;    // About how many are nonempty.
  Count fullest = 0;  // The largest occupancy seen: a lower bound on the true largest.
};
TileGlimpse GlimpseTiles(const Pattern& operand, const Nest& nest);

// The load of each tile, empty or not, in the range `slabs` of one row of tiles. It reads only
// those tiles' nonzeros, apart from searching each row for them.
std::vector<Load> LoadsAcross(const Pattern& operand, const Nest& nest, Index tile_row, Span slabs);

// The occupancies of all nonempty tiles of one shape.
inline Distribution OccupanciesAt(const Pattern& operand, Shape shape) {
  return Distribution(
      ExtractTiles(operand, NestOf(operand, WholeOf(operand), shape), Detail::kOccupancy)
          .occupancy);
}

}  // namespace tailors::internal

#endif  // TAILORS_TILING_OCCUPANCY_H_
