// The work of each pair of GLB tiles, for tiles on a grid and a dense B.
//
// Every column of a dense B does the same work: a step for each nonzero of A, and an output for
// each nonempty row of A. So the work of each GLB tile of A is counted for one column, and
// multiplied by the width of each tile of B.
#include "tailors/dataflow/inner/intersections/tile_pairs.h"

#include "tailors/tiling/slab_sums.h"

namespace tailors::internal::inner {
namespace {

// For each GLB tile of A, the work of pairing it with a tile of B that is one column wide.
std::vector<TilePair> WorkPerColumn(const Pattern& operand, const OperandTrace& a) {
  const Nest& nest = std::get<Nest>(a.cut);
  const TileSet& pe = a.pe.tiles;
  std::vector<TilePair> work(a.glb.tiles.size());
  SlabSums<Count> nonzeros(a.slabs.parents());
  // For each GLB slab, the rows of the current row of blocks whose first nonzero is in that slab.
  std::vector<Count> rows_begun(a.slabs.parents());
  for (Index block_row = 0; block_row < a.rows.tiles(); ++block_row) {
    const Span rows = nest.rows.SpanOf(block_row);
    for (Index row = rows.begin; row < rows.end; ++row) {
      if (!operand.Row(row).empty()) ++rows_begun[nest.k.OuterOf(operand.Row(row)[0])];
    }
    nonzeros.Add([&](auto add) {
      for (Count i = pe.grid.Offset(block_row); i < pe.grid.Offset(block_row + 1); ++i)
        add(a.slabs.parent[pe.grid.indices()[i]], pe.occupancy[i]);
    });
    Count rows_held = 0;
    nonzeros.Drain([&](Index k1, Count steps) {
      TilePair& tile = work[PlaceOf(a.glb.tiles.grid, a.rows.parent[block_row], k1)];
      AddBlock(steps, tile);
      tile.spilled += rows_held;
      tile.new_outputs += rows_begun[k1];
      rows_held += std::exchange(rows_begun[k1], 0);
    });
  }
  return work;
}

}  // namespace

std::vector<TilePair> DenseGridPairs(const Workload& workload, const OperandTrace& a,
                                     const OperandTrace& b) {
  const Axis& n = std::get<Nest>(b.cut).rows;
  const std::vector<TilePair> per_column = WorkPerColumn(workload.a(), a);
  std::vector<TilePair> pairs;
  pairs.reserve(per_column.size() * n.outer_tiles());
  for (Count a_tile = 0; a_tile < per_column.size(); ++a_tile) {
    const TilePair& work = per_column[a_tile];
    for (Index n1 = 0; n1 < n.outer_tiles(); ++n1) {
      const Count width = n.Outer().SpanOf(n1).size();
      pairs.push_back(
          {.a_tile = a_tile,
           .b_tile = PlaceOf(b.glb.tiles.grid, n1, a.glb.tiles.grid.indices()[a_tile]),
           .steps = work.steps * width,
           .longest_block_steps = work.longest_block_steps * std::min<Count>(width, n.inner()),
           .new_outputs = work.new_outputs * width,
           .spilled = work.spilled * width});
    }
  }
  return pairs;
}

}  // namespace tailors::internal::inner
