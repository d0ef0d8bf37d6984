#include "tailors/model/evaluate.h"

#include <numeric>

namespace tailors::internal {

BufferStats StatsOf(const Distribution& occupancies, const BufferSpec& buffer,
                    const Fetches& fetches) {
  const Count overbooked = occupancies.TilesAbove(buffer.capacity);
  const Count beyond_capacity =
      occupancies.NonzerosAbove(buffer.capacity) - overbooked * buffer.capacity;
  return {.overbooked_tiles = overbooked,
          .overbooking_rate = Ratio(overbooked, occupancies.tiles()),
          .utilisation = Ratio(occupancies.nonzeros() - beyond_capacity,
                               Wide{occupancies.tiles()} * buffer.capacity),
          .bumped_share = Ratio(beyond_capacity + overbooked * buffer.fifo, occupancies.nonzeros()),
          .reused_share = 1 - Ratio(fetches.refetched, fetches.rereads),
          .streaming_overhead = Ratio(fetches.refetched, fetches.nonzeros - fetches.refetched)};
}

absl::StatusOr<Evaluation> Evaluate(const WorkloadFacts& workload, const TilingTrace& trace,
                                    const Architecture& architecture) {
  if (architecture.intersection == Intersection::kSkipAhead && !trace.intersections) {
    return Failure(
        "the trace has no intersection counts; make it with --set intersection=skip-ahead");
  }
  Evaluation result;
  result.traffic = CountTraffic(workload, trace, architecture);
  const Traffic& traffic = result.traffic;
  result.timing = CountCycles(workload, trace, traffic, architecture);
  const Steps steps = StepsOf(workload, trace, architecture);
  // Bytes are summed as doubles and exceed every count of nonzeros, so they show an overflow.
  if (std::max({traffic.dram_bytes(), traffic.glb_a.bytes + traffic.glb_b.bytes,
                result.timing.total, result.timing.glb, result.timing.compute,
                static_cast<double>(steps.row_pairs) + static_cast<double>(workload.multiplies),
                static_cast<double>(steps.steps)}) > 0x1p62) {
    return Failure("a count is beyond the limit of 2^62; use larger tiles or buffers");
  }
  result.actions = CountActions(workload, traffic, steps, architecture.accounting);
  const auto picojoules = PicojoulesOf(result.actions, architecture.energy);
  result.energy_pj = std::accumulate(picojoules.begin(), picojoules.end(), 0.0);

  const bool full = architecture.accounting == Accounting::kFull;
  result.dram_bytes = full ? traffic.dram_bytes() : traffic.dram_operand_bytes();
  result.bound.dram_bytes = CompulsoryOperandBytes(workload) + (full ? traffic.z_bytes : 0);
  result.bound.cycles = std::max(result.bound.dram_bytes / architecture.dram_bytes_per_cycle,
                                 full ? Ratio(workload.multiplies, architecture.pes) : 0);
  return result;
}

}  // namespace tailors::internal
