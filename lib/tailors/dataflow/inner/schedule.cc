#include "tailors/dataflow/inner/schedule.h"

#include <vector>

namespace tailors::internal::inner {
namespace {

// For each GLB tile, its nonempty rows of PE tiles.
std::vector<Count> RowGroups(const OperandTrace& operand) {
  const Pattern& glb = operand.glb.tiles.grid;
  std::vector<Count> groups(glb.nonzeros());
  for (Index row = 0; row < operand.pe.tiles.grid.rows(); ++row) {
    Count tile = glb.Offset(operand.rows.parent[row]);
    Count counted = ~Count{0};
    for (const Index slab : operand.pe.tiles.grid.Row(row)) {
      while (glb.indices()[tile] != operand.slabs.parent[slab]) ++tile;
      groups[tile] += std::exchange(counted, tile) != tile ? 1U : 0U;
    }
  }
  return groups;
}

double BytesOfFills(const TileSet& tiles, Count tile, Count fills) {
  return FillBytes(static_cast<double>(fills), tiles.occupancy[tile], tiles.fibers[tile]);
}

}  // namespace

Steps StepsOf(const WorkloadFacts& workload, const TilingTrace& trace,
              const Architecture& architecture) {
  if (architecture.intersection == Intersection::kSkipAhead && trace.intersections) {
    return {trace.intersections->steps, trace.intersections->row_pairs};
  }
  return {workload.multiplies, workload.multiplies};
}

PeWork WorkOf(const WorkloadFacts& workload, Steps steps) {
  // A's row waits in the scanner. B's gives a word of coordinates, and a value for each match.
  return {steps.steps,
          static_cast<double>(steps.row_pairs) + static_cast<double>(workload.multiplies)};
}

ScheduledCycles SumOverPairs(const TilingTrace& trace, std::span<const TilePair> pairs,
                             const Architecture& architecture) {
  const Buffers buffers(architecture);
  const TileSet& a = trace.a->glb.tiles;
  const TileSet& b = trace.b->glb.tiles;
  const bool in_pieces = architecture.moving == Moving::kPieces;
  const std::vector<Count> b_row_groups = in_pieces ? std::vector<Count>() : RowGroups(*trace.b);
  std::vector<bool> b_loaded(b.size());
  ScheduledCycles cycles;
  for (const TilePair& pair : pairs) {
    const Count a_occupancy = a.occupancy[pair.a_tile];
    const Count a_fills =
        buffers.glb_a.Fills(a_occupancy, 1, in_pieces ? 1 : b_row_groups[pair.b_tile]);
    const Count b_fills =
        buffers.glb_b.Fills(b.occupancy[pair.b_tile], b_loaded[pair.b_tile] ? 0 : 1,
                            in_pieces ? CeilDiv(a_occupancy, buffers.glb_a.capacity) : 1);
    b_loaded[pair.b_tile] = true;
    const double bytes = BytesOfFills(a, pair.a_tile, a_fills) +
                         BytesOfFills(b, pair.b_tile, b_fills) +
                         static_cast<double>(pair.new_outputs) * kOutputBytes +
                         static_cast<double>(pair.spilled) * kSpillBytes;
    const double compute = std::max(Ratio(pair.steps, architecture.pes),
                                    static_cast<double>(pair.longest_block_steps));
    cycles.compute += compute;
    cycles.total += std::max(compute, bytes / architecture.dram_bytes_per_cycle);
  }
  return cycles;
}

Timing CountCycles(const WorkloadFacts& workload, const TilingTrace& trace, const Traffic& traffic,
                   const Architecture& architecture) {
  std::optional<ScheduledCycles> schedule;
  if (architecture.intersection == Intersection::kSkipAhead &&
      architecture.schedule == Schedule::kTilePair &&
      architecture.accounting == Accounting::kFull && trace.intersections &&
      !trace.intersections->pairs.empty()) {
    schedule = SumOverPairs(trace, trace.intersections->pairs, architecture);
  }
  return TimeOf(traffic, StepsOf(workload, trace, architecture).steps, schedule, architecture);
}

}  // namespace tailors::internal::inner
