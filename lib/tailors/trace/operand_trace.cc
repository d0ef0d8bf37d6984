#include "tailors/trace/operand_trace.h"

#include "tailors/base/parallel.h"
#include "tailors/tiling/slab_sums.h"

namespace tailors::internal {
namespace {

void SumPeSlabs(const Nest& nest, LevelTrace& level) {
  const TileSet& tiles = level.tiles;
  level.slabs.resize(nest.k.tiles());
  std::vector<Index> last_parent(nest.k.tiles(), kMaxIndex);
  for (Index row = 0; row < tiles.grid.rows(); ++row) {
    const Index parent = nest.rows.ParentOf(row);
    for (Count i = tiles.grid.Offset(row), end = tiles.grid.Offset(row + 1); i < end; ++i) {
      const Index k = tiles.grid.indices()[i];
      Slab& slab = level.slabs[k];
      ++slab.tiles;
      slab.nonzeros += tiles.occupancy[i];
      slab.fibers += tiles.fibers[i];
      slab.parents += std::exchange(last_parent[k], parent) != parent ? 1U : 0U;
    }
  }
  for (Slab& slab : level.slabs) slab.row_groups = slab.fibers - slab.tiles;
  level.occupancies = Distribution(tiles.occupancy);
}

LevelTrace GatherGlbTiles(const Nest& nest, const TileSet& pe) {
  const Index slabs = nest.k.outer_tiles();
  LevelTrace level;
  level.slabs.resize(slabs);
  TileSetBuilder tiles(nest.rows.outer_tiles(), slabs, pe.size());
  SlabSums<Wide> sums(slabs);  // Fibers in the high half, occupancy in the low.
  for (Index row = 0; row < pe.grid.rows(); ++row) {
    sums.Add([&, k_axis = nest.k](auto add) {
      Index previous = kMaxIndex;
      for (Count i = pe.grid.Offset(row), end = pe.grid.Offset(row + 1); i < end; ++i) {
        const Index k = k_axis.ParentOf(pe.grid.indices()[i]);
        add(k, Wide{pe.fibers[i]} << 64 | pe.occupancy[i]);
        level.slabs[k].row_groups += std::exchange(previous, k) != k ? 1U : 0U;
      }
    });
    const Index parent = nest.rows.ParentOf(row);
    if (row + 1 < pe.grid.rows() && nest.rows.ParentOf(row + 1) == parent) continue;
    sums.Drain([&](Index k, Wide sum) {
      const auto occupancy = static_cast<Count>(sum);
      const auto fibers = static_cast<Count>(sum >> 64);
      tiles.Add(parent, k, {Load::Saturate(occupancy), Load::Saturate(fibers)});
      Slab& slab = level.slabs[k];
      ++slab.tiles;
      slab.nonzeros += occupancy;
      slab.fibers += fibers;
      slab.parents = 1;
    });
  }
  level.tiles = std::move(tiles).Finish();
  level.occupancies = Distribution(level.tiles.occupancy);
  return level;
}

}  // namespace

absl::StatusOr<std::shared_ptr<const OperandTrace>> TraceOperand(const Nest& nest,
                                                                 TileSet pe_tiles) {
  auto trace = std::make_shared<OperandTrace>();
  trace->nest = nest;
  trace->pe.tiles = std::move(pe_tiles);
  ParallelFor(2, [&](size_t level) {
    if (level == 0) {
      trace->glb = GatherGlbTiles(nest, trace->pe.tiles);
    } else {
      SumPeSlabs(nest, trace->pe);
    }
  });
  if (trace->glb.occupancies.max() > kMaxIndex) {
    return Failure("a tile holds more than the limit of ", kMaxIndex, " nonzeros");
  }
  return trace;
}

}  // namespace tailors::internal
