#include "tailors/model/timing.h"

#include <vector>

namespace tailors::internal {
namespace {

// A FIFO region is refilled half at a time, and each refill takes a round trip to the parent. The
// stall is what those round trips take beyond the transfer itself.
double StallCycles(const Fetches& fetches, const BufferSpec& buffer, double latency_cycles,
                   double bytes_per_cycle) {
  const double refill = std::max(1.0, static_cast<double>(buffer.fifo) / 2);
  return static_cast<double>(fetches.streamed) *
         std::max(0.0, latency_cycles / refill - kNonzeroBytes / bytes_per_cycle);
}

// For each GLB tile, its nonempty rows of PE tiles.
std::vector<Count> RowGroups(const OperandTrace& operand) {
  const Pattern& glb = operand.glb.tiles.grid;
  std::vector<Count> groups(glb.nonzeros());
  for (Index row = 0; row < operand.pe.tiles.grid.rows(); ++row) {
    Count tile = glb.Offset(operand.nest.rows.ParentOf(row));
    Count counted = ~Count{0};
    for (const Index slab : operand.pe.tiles.grid.Row(row)) {
      while (glb.indices()[tile] != operand.nest.k.ParentOf(slab)) ++tile;
      groups[tile] += std::exchange(counted, tile) != tile ? 1U : 0U;
    }
  }
  return groups;
}

double FillBytes(const TileSet& tiles, Count tile, Count fills) {
  return static_cast<double>(fills) * OperandBytes(tiles.occupancy[tile], tiles.fibers[tile]) /
         tiles.occupancy[tile];
}

struct PairCycles {
  double compute = 0;
  double total = 0;
};

// The PEs finish one pair of GLB tiles before they start the next, and an output block is summed
// by one PE. So a pair takes the longest of its transfers, its mean PE load and its busiest block.
PairCycles SumOverPairs(const TilingTrace& trace, const std::vector<TilePair>& pairs,
                        const Architecture& architecture) {
  const Buffers buffers(architecture);
  const TileSet& a = trace.a->glb.tiles;
  const TileSet& b = trace.b->glb.tiles;
  const bool in_pieces = architecture.moving == Moving::kPieces;
  const std::vector<Count> b_row_groups = in_pieces ? std::vector<Count>() : RowGroups(*trace.b);
  std::vector<bool> b_loaded(b.size());
  PairCycles cycles;
  for (const TilePair& pair : pairs) {
    const Count a_occupancy = a.occupancy[pair.a_tile];
    const Count a_fills =
        buffers.glb_a.Fills(a_occupancy, 1, in_pieces ? 1 : b_row_groups[pair.b_tile]);
    const Count b_fills =
        buffers.glb_b.Fills(b.occupancy[pair.b_tile], b_loaded[pair.b_tile] ? 0 : 1,
                            in_pieces ? CeilDiv(a_occupancy, buffers.glb_a.capacity) : 1);
    b_loaded[pair.b_tile] = true;
    const double bytes = FillBytes(a, pair.a_tile, a_fills) + FillBytes(b, pair.b_tile, b_fills) +
                         static_cast<double>(pair.new_outputs) * kOutputBytes +
                         static_cast<double>(pair.spilled) * kSpillBytes;
    const double compute = std::max(Ratio(pair.steps, architecture.pes),
                                    static_cast<double>(pair.longest_block_steps));
    cycles.compute += compute;
    cycles.total += std::max(compute, bytes / architecture.dram_bytes_per_cycle);
  }
  return cycles;
}

}  // namespace

Steps StepsOf(const WorkloadFacts& workload, const TilingTrace& trace,
              const Architecture& architecture) {
  if (architecture.intersection == Intersection::kSkipAhead && trace.intersections) {
    return {trace.intersections->steps, trace.intersections->row_pairs};
  }
  return {workload.multiplies, workload.multiplies};
}

Timing CountCycles(const WorkloadFacts& workload, const TilingTrace& trace, const Traffic& traffic,
                   const Architecture& architecture) {
  const Buffers buffers(architecture);
  const auto pes = static_cast<double>(architecture.pes);
  const auto dram_stall = [&](const Fetches& fetches, const BufferSpec& buffer) {
    return StallCycles(fetches, buffer, architecture.dram_latency_cycles,
                       architecture.dram_bytes_per_cycle);
  };
  // Each PE has its share of the GLB's bandwidth, and they stall side by side.
  const auto glb_stall = [&](const Fetches& fetches, const BufferSpec& buffer) {
    return StallCycles(fetches, buffer, architecture.glb_latency_cycles,
                       architecture.glb_bytes_per_cycle / pes) /
           pes;
  };
  const bool full = architecture.accounting == Accounting::kFull;

  Timing timing;
  timing.dram_stall =
      dram_stall(traffic.dram_a, buffers.glb_a) + dram_stall(traffic.dram_b, buffers.glb_b);
  timing.glb_stall =
      glb_stall(traffic.glb_a, buffers.pe_a) + glb_stall(traffic.glb_b, buffers.pe_b);
  timing.dram = (full ? traffic.dram_bytes() : traffic.dram_operand_bytes()) /
                    architecture.dram_bytes_per_cycle +
                timing.dram_stall;
  timing.glb = traffic.glb_read_bytes / architecture.glb_bytes_per_cycle + timing.glb_stall;
  timing.compute = Ratio(StepsOf(workload, trace, architecture).steps, pes);
  timing.total = timing.dram;
  if (!full) return timing;

  if (architecture.intersection == Intersection::kSkipAhead &&
      architecture.schedule == Schedule::kTilePair && trace.intersections &&
      !trace.intersections->pairs.empty()) {
    const PairCycles pairs = SumOverPairs(trace, trace.intersections->pairs, architecture);
    timing.imbalance = Ratio(pairs.compute, timing.compute, 1);
    timing.compute = pairs.compute;
    timing.total = pairs.total + timing.dram_stall;
  }
  const double slowest = std::max({timing.dram, timing.glb, timing.compute});
  timing.total = std::max(timing.total, slowest);
  if (timing.dram < slowest) timing.bottleneck = timing.glb < slowest ? "compute" : "glb";
  return timing;
}

}  // namespace tailors::internal
