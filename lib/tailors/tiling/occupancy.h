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

inline Nest NestOf(const Pattern& operand, Shape outer, Shape inner) {
  return {{operand.rows(), operand.cols()}, outer, inner};
}

// The nonzeros of `row` within the columns `k`.
std::span<const Index> RowWithin(const Pattern& operand, Index row, Span k);

// The occupancy of one tile. Looks at that tile's rows alone, and at none if it spans all of K.
Count CountBox(const Pattern& operand, const Box& box);

enum class Detail {
  kOccupancy,  // All that a tiler needs. The fibers are left meaningless.
  kFibers,
};

// The exact load of every nonempty inner tile. Time and memory follow the nonzeros, the
// dimensions and the nonempty tiles, never the grid of all tiles.
TileSet ExtractTiles(const Pattern& operand, const Nest& nest, Detail detail = Detail::kFibers);

// The same for some rows of tiles, which are numbered from the first of them. It uses one thread.
TileSet ExtractTileRows(const Pattern& operand, const Nest& nest, Span tile_rows);

// What a few rows of a sparse operand's inner tiles suggest of them all.
struct TileGlimpse {
  Count tiles = 0;    // About how many are nonempty.
  Count fullest = 0;  // Some tile has this occupancy.
};
TileGlimpse GlimpseTiles(const Pattern& operand, const Nest& nest);

// The loads of one row of tiles in each of `slabs`, empty or not. It looks at no other nonzeros.
std::vector<Load> LoadsAcross(const Pattern& operand, const Nest& nest, Index tile_row, Span slabs);

// The occupancies of all nonempty tiles of one shape.
inline Distribution OccupanciesAt(const Pattern& operand, Shape shape) {
  return Distribution(
      ExtractTiles(operand, NestOf(operand, WholeOf(operand), shape), Detail::kOccupancy)
          .occupancy);
}

}  // namespace tailors::internal

#endif  // TAILORS_TILING_OCCUPANCY_H_
