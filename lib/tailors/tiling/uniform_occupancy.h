#ifndef TAILORS_TILING_UNIFORM_OCCUPANCY_H_
#define TAILORS_TILING_UNIFORM_OCCUPANCY_H_

#include "tailors/tiling/geometry.h"
#include "tailors/tiling/tile_set.h"

namespace tailors::internal {

// Position-space tiles: runs of consecutive nonzeros in row-major order, each as long as its
// buffer. They span all of K, and may begin and end within a row.
struct PositionTiles {
  // Its row axis counts PE tiles, not rows: a GLB tile is `outer` PE tiles.
  Nest nest;
  TileSet pe;
};

// Fails if there would be more than kMaxIndex PE tiles.
absl::StatusOr<PositionTiles> CutByPosition(const Pattern& operand, Count glb_capacity,
                                            Count pe_capacity);

}  // namespace tailors::internal

#endif  // TAILORS_TILING_UNIFORM_OCCUPANCY_H_
