#ifndef TAILORS_TRACE_OPERAND_TRACE_H_
#define TAILORS_TRACE_OPERAND_TRACE_H_

#include <memory>
#include <vector>

#include "tailors/tiling/distribution.h"
#include "tailors/tiling/layout.h"
#include "tailors/tiling/tile_set.h"

namespace tailors::internal {

// Sums over the nonempty tiles of one operand that share a k range.
struct Slab {
  Count tiles = 0;
  Count nonzeros = 0;
  Count fibers = 0;
  // Nonempty PE tile rows of the GLB tiles; nonempty rows of the PE tiles.
  Count row_groups = 0;
  // How many tiles of the level above hold these tiles. Above the GLB is the whole operand.
  Count parents = 0;
};

// One operand at one buffer level. Nothing here depends on the buffer.
struct LevelTrace {
  Count tile_count() const { return occupancies.tiles(); }

  TileSet tiles;
  std::vector<Slab> slabs;
  Distribution occupancies;
  Count fullest_strip = 0;  // At the GLB: the most nonzeros in one row of one tile's PE tiles.
};

struct OperandTrace {
  bool has_glb_tiles() const { return glb.tiles.size() == glb.tile_count(); }

  Cut cut;
  Grouping rows;
  Grouping slabs;
  LevelTrace glb;
  LevelTrace pe;
  // It has all the sums and the grid of its PE tiles, but not their loads. It has no TileSet at the
  // GLB either, unless that is small.
  bool outline = false;
};

using SharedOperand = std::shared_ptr<const OperandTrace>;

// Derives the GLB tiles and all sums from the PE tiles. Fails if a tile holds more than kMaxIndex
// nonzeros.
absl::StatusOr<SharedOperand> TraceOperand(CutOperand operand);

// The outline of a sparse operand on a grid, which takes 4 bytes for each PE tile and not up to 24.
// It serves a machine in which no tile can overbook, since only such a tile is looked at singly.
SharedOperand OutlineOperand(const Pattern& operand, const Nest& nest);

}  // namespace tailors::internal

#endif  // TAILORS_TRACE_OPERAND_TRACE_H_
