// Chooses the schedule that times a run, and implements schedule=tile-pair, which sums over the
// pairs of GLB tiles. gang_schedule.h implements schedule=gangs.
#include "tailors/dataflow/inner/time/schedule.h"

#include <vector>

#include "tailors/dataflow/inner/time/gang_schedule.h"
#include "tailors/dataflow/inner/traffic/coupled_glb.h"
#include "tailors/product/fiber_pairs.h"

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

double BytesOfFills(const OperandStorage& storage, const TileSet& tiles, const LevelFrames& frames,
                    Count tile, Count fills) {
  return storage.OfFills(static_cast<double>(fills), tiles.occupancy[tile], tiles.fibers[tile],
                         frames.OfTile(tile));
}

// The nonzeros of A and of B that each pair of GLB tiles takes from DRAM, with coupled or
// independent levels. A tile of B is charged its resident part at its first pair.
class PairFills {
 public:
  PairFills(const TilingTrace& trace, const Architecture& architecture)
      : trace_(trace),
        buffers_(architecture),
        in_pieces_(architecture.moving == Moving::kPieces),
        b_loaded_(trace.b->glb.tiles.size()) {
    if (architecture.levels == Levels::kCoupled) {
      coupled_.emplace(trace, architecture);
    } else if (!in_pieces_) {
      b_row_groups_ = RowGroups(*trace.b);
    }
  }

  std::pair<Count, Count> Next(const TilePair& pair) {
    const bool first = !b_loaded_[pair.b_tile];
    b_loaded_[pair.b_tile] = true;
    if (coupled_)
      return {coupled_->FillsOfA(pair.a_tile, pair.b_tile),
              coupled_->FillsOfB(pair.a_tile, pair.b_tile, first)};
    const Count a_occupancy = trace_.a->glb.tiles.occupancy[pair.a_tile];
    return {buffers_.glb_a.Fills(a_occupancy, 1, in_pieces_ ? 1 : b_row_groups_[pair.b_tile]),
            buffers_.glb_b.Fills(trace_.b->glb.tiles.occupancy[pair.b_tile], first ? 1 : 0,
                                 in_pieces_ ? CeilDiv(a_occupancy, buffers_.glb_a.Piece()) : 1)};
  }

 private:
  const TilingTrace& trace_;
  Buffers buffers_;
  bool in_pieces_;
  std::vector<bool> b_loaded_;
  std::vector<Count> b_row_groups_;
  std::optional<CoupledGlb> coupled_;
};

// How far sampling may have moved the time under schedule=tile-pair. Noise makes the longest block
// of each pair seem longer, so these errors add up, and do not cancel.
double ErrorOfLongestBlocks(const Intersections& work, const Architecture& architecture) {
  double error = 0;
  for (const TilePair& pair : work.pairs) {
    const auto longest = static_cast<double>(pair.longest_block_steps);
    const double share = ErrorOfSteps(longest * Ratio(work.pair_draws, work.steps));
    error += std::clamp(longest - Ratio(pair.steps, architecture.pes), 0.0, longest * share / 2);
  }
  return error;
}

}  // namespace

Steps StepsOf(const WorkloadFacts& workload, const TilingTrace& trace,
              const Architecture& architecture) {
  const Intersections* const counted = CountsOf(trace).intersections.get();
  if (architecture.intersection == Intersection::kSkipAhead && counted != nullptr)
    return {counted->steps, counted->row_pairs};
  return {workload.multiplies, workload.multiplies};
}

PeWork WorkOf(const WorkloadFacts& workload, Steps steps) {
  // The reads of a PE's buffer. A's row stays in the scanner, so only B's is read: a word of
  // coordinates for each row pair, and a value for each multiply.
  return {steps.steps,
          static_cast<double>(steps.row_pairs) + static_cast<double>(workload.multiplies)};
}

ScheduledCycles SumOverPairs(const TilingTrace& trace, std::span<const TilePair> pairs,
                             const Architecture& architecture) {
  const TileSet& a = trace.a->glb.tiles;
  const TileSet& b = trace.b->glb.tiles;
  PairFills fills(trace, architecture);
  const StorageFormats storage = StorageOf(architecture);
  const Frames frames(trace, storage);
  ScheduledCycles cycles;
  for (const TilePair& pair : pairs) {
    const auto [a_fills, b_fills] = fills.Next(pair);
    const double bytes = BytesOfFills(storage.a, a, frames.a.glb(), pair.a_tile, a_fills) +
                         BytesOfFills(storage.b, b, frames.b.glb(), pair.b_tile, b_fills) +
                         storage.z.OfOutputs(pair.new_outputs) + storage.z.OfSpills(pair.spilled);
    const double compute = std::max(Ratio(pair.steps, architecture.pes),
                                    static_cast<double>(pair.longest_block_steps));
    cycles.compute += compute;
    cycles.total += std::max(compute, bytes / architecture.dram_bytes_per_cycle);
  }
  return cycles;
}

Timing CountCycles(const WorkloadFacts& workload, const TilingTrace& trace, const Traffic& traffic,
                   const Architecture& architecture) {
  const Count steps = StepsOf(workload, trace, architecture).steps;
  const Intersections* const counted = CountsOf(trace).intersections.get();
  std::optional<ScheduledCycles> schedule;
  if (ModelsWaits(architecture) && HasGangsFor(trace, architecture)) {
    schedule = SumOverGangs(trace, traffic, steps, architecture);
  } else if (architecture.intersection == Intersection::kSkipAhead &&
             architecture.schedule == Schedule::kTilePair &&
             architecture.accounting == Accounting::kFull && counted != nullptr &&
             !counted->pairs.empty()) {
    schedule = SumOverPairs(trace, counted->pairs, architecture);
    if (counted->sampled) schedule->half_width = ErrorOfLongestBlocks(*counted, architecture);
  }
  return TimeOf(traffic, steps, schedule, architecture);
}

}  // namespace tailors::internal::inner
