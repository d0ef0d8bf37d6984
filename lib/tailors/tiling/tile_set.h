#ifndef TAILORS_TILING_TILE_SET_H_
#define TAILORS_TILING_TILE_SET_H_

#include <algorithm>
#include <limits>

#include "tailors/matrix/pattern.h"

namespace tailors::internal {

// What one tile holds. Both counts stop at 2³² − 1.
struct Load {
  uint32_t occupancy = 0;
  // The fibers that storing the tile in compressed-sparse-fiber form takes: one for each nonempty
  // PE tile in it, and one for each nonempty row of such a PE tile.
  uint32_t fibers = 0;

  static uint32_t Saturate(Count count) {
    return static_cast<uint32_t>(std::min<Count>(count, std::numeric_limits<uint32_t>::max()));
  }
};

// The nonempty tiles of one operand at one level, in row-major order. `grid` is a sparse matrix
// with a nonzero for each of them: its rows are the rows of tiles, and its columns are the slabs. A
// tile's "place" is the index of that nonzero, and also indexes `occupancy` and `fibers`.
struct TileSet {
  Pattern grid;
  Buffer<uint32_t> occupancy;
  Buffer<uint32_t> fibers;

  Count size() const { return occupancy.size(); }
  Load LoadAt(Count place) const { return {occupancy[place], fibers[place]}; }
  friend bool operator==(const TileSet&, const TileSet&) = default;
};

// One tile of an operand at the GLB.
struct GlbTile {
  static GlbTile At(const TileSet& tiles, Count place) { return {place, tiles.LoadAt(place)}; }

  Count place = 0;  // In the TileSet of the operand's GLB tiles, if one is kept.
  Load load;
};

// Collects a TileSet in row-major order.
class TileSetBuilder {
 public:
  // `max_tiles` is an upper bound on the tiles to come. It only reserves address space, so a loose
  // bound costs no memory.
  TileSetBuilder(Index tile_rows, Index slabs, Count max_tiles);

  void Add(Index tile_row, Index slab, Load load) {
    while (offsets_.size() <= tile_row) offsets_.push_back(slabs_.size());
    slabs_.push_back(slab);
    tiles_.occupancy.push_back(load.occupancy);
    tiles_.fibers.push_back(load.fibers);
  }

  TileSet Finish() &&;

 private:
  Index tile_rows_;
  Index slab_count_;
  Buffer<Count> offsets_;
  Buffer<Index> slabs_;
  TileSet tiles_;
};

}  // namespace tailors::internal

#endif  // TAILORS_TILING_TILE_SET_H_
