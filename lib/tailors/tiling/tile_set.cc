#include "tailors/tiling/tile_set.h"

namespace tailors::internal {

TileSetBuilder::TileSetBuilder(Index tile_rows, Index slabs, Count max_tiles)
    : tile_rows_(tile_rows), slab_count_(slabs) {
  max_tiles = std::min(max_tiles, Count{tile_rows} * slabs);
  offsets_.reserve(size_t{tile_rows} + 1);
  slabs_.reserve(max_tiles);
  tiles_.occupancy.reserve(max_tiles);
  tiles_.fibers.reserve(max_tiles);
}

TileSet TileSetBuilder::Finish() && {
  offsets_.resize(size_t{tile_rows_} + 1, slabs_.size());
  tiles_.grid = Pattern(slab_count_, std::move(offsets_), std::move(slabs_));
  return std::move(tiles_);
}

}  // namespace tailors::internal
