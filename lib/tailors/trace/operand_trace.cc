#include "tailors/trace/operand_trace.h"

#include "tailors/base/parallel.h"
#include "tailors/tiling/slab_sums.h"

namespace tailors::internal {
namespace {

void SumPeSlabs(const Grouping& rows, LevelTrace& level) {
  const TileSet& tiles = level.tiles;
  level.slabs.resize(tiles.grid.cols());
  std::vector<Index> last_parent(tiles.grid.cols(), kMaxIndex);
  for (Index row = 0; row < tiles.grid.rows(); ++row) {
    const Index parent = rows.parent[row];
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

LevelTrace GatherGlbTiles(const Grouping& rows, const Grouping& pe_slabs, const TileSet& pe) {
  const Index slabs = pe_slabs.parents();
  LevelTrace level;
  level.slabs.resize(slabs);
  TileSetBuilder tiles(rows.parents(), slabs, pe.size());
  SlabSums<Wide> sums(slabs);  // Fibers in the high half, occupancy in the low.
  for (Index row = 0; row < pe.grid.rows(); ++row) {
    sums.Add([&, glb_slab_of = pe_slabs.parent.data()](auto add) {
      Index previous = kMaxIndex;
      Count strip = 0;
      for (Count i = pe.grid.Offset(row), end = pe.grid.Offset(row + 1); i < end; ++i) {
        const Index k = glb_slab_of[pe.grid.indices()[i]];
        add(k, Wide{pe.fibers[i]} << 64 | pe.occupancy[i]);
        const bool begins_strip = std::exchange(previous, k) != k;
        level.slabs[k].row_groups += begins_strip ? 1U : 0U;
        strip = (begins_strip ? 0 : strip) + pe.occupancy[i];
        level.fullest_strip = std::max(level.fullest_strip, strip);
      }
    });
    const Index parent = rows.parent[row];
    if (row + 1 < pe.grid.rows() && rows.parent[row + 1] == parent) continue;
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

absl::StatusOr<SharedOperand> TraceOperand(CutOperand operand) {
  auto trace = std::make_shared<OperandTrace>();
  trace->cut = operand.cut;
  trace->rows = std::move(operand.rows);
  trace->slabs = std::move(operand.slabs);
  trace->pe.tiles = std::move(operand.pe);
  ParallelFor(2, [&](size_t level) {
    if (level == 0) {
      trace->glb = GatherGlbTiles(trace->rows, trace->slabs, trace->pe.tiles);
    } else {
      SumPeSlabs(trace->rows, trace->pe);
    }
  });
  if (trace->glb.occupancies.max() > kMaxIndex) {
    return Failure("a tile holds more than the limit of ", kMaxIndex, " nonzeros");
  }
  return trace;
}

}  // namespace tailors::internal
