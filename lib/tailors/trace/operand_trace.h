#ifndef TAILORS_TRACE_OPERAND_TRACE_H_
#define TAILORS_TRACE_OPERAND_TRACE_H_

#include <memory>
#include <optional>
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
  // At the GLB level, the tiles' nonempty strips. At the PE level, the tiles' nonempty rows.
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
  Count fullest_strip = 0;  // At the GLB level only: the most nonzeros in any one strip.
};

// The slabs of a level that hold a tile, in rising order. Nothing, unless the tiles are so few that
// sorting them is quicker than passing over the empty slabs.
std::optional<std::vector<Index>> FewNonemptySlabs(const LevelTrace& level);

// Calls visit(k) for each slab that holds a tile, in rising order.
template <typename Visit>
void ForEachNonemptySlab(const LevelTrace& level, Visit visit) {
  if (const std::optional<std::vector<Index>> few = FewNonemptySlabs(level)) {
    for (const Index k : *few) visit(size_t{k});
    return;
  }
  for (size_t k = 0; k < level.slabs.size(); ++k) {
    if (level.slabs[k].tiles != 0) visit(k);
  }
}

// One operand's tiles at both levels.
struct OperandTrace {
  // Whether the GLB tiles are listed one by one. Only an outline may lack them.
  bool has_glb_tiles() const { return glb.tiles.size() == glb.tile_count(); }

  Cut cut;
  Grouping rows;   // Which row of GLB tiles each row of PE tiles is in.
  Grouping slabs;  // Which GLB slab each PE slab is in.
  LevelTrace glb;
  LevelTrace pe;
  // Whether this is only an "outline", which saves memory. An outline has all the sums, but lacks
  // each PE tile's occupancy and fibers. It may also lack the grid of PE tiles, and the list of GLB
  // tiles.
  bool outline = false;
};

using SharedOperand = std::shared_ptr<const OperandTrace>;

// Fails if a tile holds more than kMaxIndex nonzeros.
absl::Status CheckFullestTile(const OperandTrace& operand);

// Derives the GLB tiles and all sums from the PE tiles. Fails as CheckFullestTile() does.
absl::StatusOr<SharedOperand> TraceOperand(CutOperand operand);

// The outline of a sparse operand on a grid. It takes 4 bytes for each PE tile, where a full trace
// takes up to 24. Unless `with_grid`, it does not even say which PE tiles are nonempty.
// DataflowTraits::outlines says when an outline is enough.
SharedOperand OutlineOperand(const Pattern& operand, const Nest& nest, bool with_grid = true);

}  // namespace tailors::internal

#endif  // TAILORS_TRACE_OPERAND_TRACE_H_
