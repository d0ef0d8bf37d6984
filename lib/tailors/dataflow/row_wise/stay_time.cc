// Estimates the cycles of the row-wise dataflow from a sample of its stays.
//
// At any moment DRAM is either transferring or idle. The time of the transfers follows from the
// traffic, so only the idle time needs estimating:
//
// 1. stay_load.h gives what the rows of a sampled stay ask of the machine.
// 2. row_timer.h follows their reads and their work, and a Timeline then adds the time for which
//    outputs hold them up.
// 3. Idle time in which DRAM can fetch the next stay's tile of B is taken off.
// 4. model/sampled_time.h scales the sample's idle time to the whole run.

#include "tailors/dataflow/row_wise/stay_time.h"

#include "tailors/base/parallel.h"
#include "tailors/dataflow/gathering/row_timer.h"
#include "tailors/dataflow/gathering/rules.h"
#include "tailors/dataflow/row_wise/gathers.h"
#include "tailors/dataflow/row_wise/stay_load.h"
#include "tailors/model/prefetch.h"

namespace tailors::internal::row_wise {
namespace {

// The prefetch of the next tile of B, during the stay of `b_tile`.
Prefetch PrefetchDuring(const TilingTrace& trace, const Stays& stays, Count b_tile, Count occupancy,
                        const Architecture& machine) {
  const Pattern& grid = GridOfB(trace);
  const BufferSpec buffer = GatheringBuffers(machine).glb_b;
  Count place = b_tile + 1;
  while (place < grid.nonzeros() && trace.a->pe.slabs[grid.indices()[place]].nonzeros == 0) ++place;
  if (place == grid.nonzeros() || buffer.idiom == Idiom::kCache) return {};
  const StayTraffic next = stays.TrafficOf(place);
  const Count needed = LoadedAhead(next.occupancy, buffer);
  const Count room = buffer.capacity - std::min(buffer.capacity, occupancy);
  const double each = next.BytesPerLoad() / machine.dram_bytes_per_cycle;
  return {each * static_cast<double>(needed), each * static_cast<double>(std::min(needed, room))};
}

// The sizes of some stays, or of the whole run.
struct StaySizes {
  Sizes On(const Architecture& machine) const {
    const auto count = static_cast<double>(stays);
    // What the PEs receive beyond the nonzeros themselves follows the number of gathers.
    const double gathers = gathered_bytes - StorageOf(machine).b.Of(multiplies, 0);
    return {
        static_cast<double>(multiplies + merged),
        (glb_read_bytes + StorageOf(machine).z.OfPartials(merged)) / machine.glb_bytes_per_cycle +
            count * (machine.dram_latency_cycles + machine.glb_latency_cycles),
        {count, a_bytes, b_bytes, gathers, outputs}};
  }

  Count stays = 0;
  Count multiplies = 0;
  Count merged = 0;
  double glb_read_bytes = 0;
  double gathered_bytes = 0;
  double a_bytes = 0;  // From DRAM, as are those of B.
  double b_bytes = 0;
  double outputs = 0;  // DRAM's time for the outputs and spills.
};

}  // namespace

TimedUnit StayTimer::Time(const MeasuredStay& stay) const {
  const StayTraffic moved = stays_.TrafficOf(stay.b_tile);
  const StayLoad load = LoadOf(stay, moved, machine_);
  const TimedRows rows = TimeRows(load, machine_);
  const Prefetch prefetch = PrefetchDuring(trace_, stays_, stay.b_tile, moved.occupancy, machine_);
  const auto time = [&](Half half) {
    const auto [cycles, total, waits, prefetched] =
        rows.timeline.Stretch(rows.slack, static_cast<double>(machine_.pes), half, prefetch.needed);
    const double busy = total.reads + total.outputs;
    const double idle = std::max(0.0, cycles - busy);
    const double early = prefetch.Early(idle);
    const double tile_wait = prefetch.Wait(cycles - prefetched, idle, machine_.dram_latency_cycles);
    // The first row of A takes one trip to DRAM. If B is fetched on demand, what that row gathers
    // takes a second trip.
    const double start_wait = machine_.dram_latency_cycles * (moved.on_demand > 0 ? 2 : 1);
    const StaySizes sizes{1,
                          moved.multiplies,
                          load.merged,
                          moved.glb_read_bytes,
                          moved.gathered_bytes,
                          moved.dram_a.bytes,
                          moved.dram_b.bytes,
                          total.outputs};
    UnitTime unit{.idle = IdleTime::Of(idle - early + tile_wait, rows.compute, sizes.On(machine_)),
                  .compute = rows.compute,
                  .waits = waits,
                  .dram_hidden = busy + early,
                  .outputs = total.outputs,
                  .dram_start = std::min(start_wait, idle) + tile_wait,
                  .glb_start = 2 * machine_.glb_latency_cycles};
    unit.waits.dram += tile_wait;
    return unit;
  };
  TimedUnit unit{stay.weight, time(Half::kBoth)};
  if (stay.sampled_within) unit.halves = {time(Half::kFirst).idle, time(Half::kSecond).idle};
  return unit;
}

TimedSample StayTimer::Finish(std::span<const TimedUnit> stays) const {
  SampledTime sum;
  for (const TimedUnit& stay : stays) sum.Add(stay);
  Count all = 0;
  for (size_t k = 0; k < trace_.a->glb.slabs.size(); ++k)
    all += trace_.a->glb.slabs[k].tiles * trace_.b->glb.slabs[k].tiles;
  const double outputs = StorageOf(machine_).z.OfOutputsAndSpills(workload_.output_nonzeros.value,
                                                                  trace_.spilled.value);
  const StaySizes sizes{all,
                        workload_.multiplies,
                        CountsOf(trace_).Merged(),
                        traffic_.glb_read_bytes,
                        traffic_.glb_b.bytes,
                        traffic_.dram_a.bytes,
                        traffic_.dram_b.bytes,
                        outputs / machine_.dram_bytes_per_cycle};
  // Nothing hides the latency of loading the very first tile. A cache loads nothing ahead.
  return sum.Finish(
      {.sizes = sizes.On(machine_),
       .dram = traffic_.dram_bytes() / machine_.dram_bytes_per_cycle,
       .first_fetch =
           all > 0 && machine_.buffer != Idiom::kCache ? machine_.dram_latency_cycles : 0,
       .pes = static_cast<double>(machine_.pes),
       .outputs_within = sizes.outputs},
      {.whole_rows = true, .units = all});
}

TimedLevel StayTimer::Time(const StaySample& sample) const {
  std::vector<TimedUnit> stays(sample.drawn.size());
  ParallelFor(stays.size(), [&](size_t i) { stays[i] = Time(sample.drawn[i]); });
  return {sample.level, sample.work, Finish(stays)};
}

std::optional<ScheduledCycles> SumOverStays(const WorkloadFacts& workload, const TilingTrace& trace,
                                            const Traffic& traffic, const Architecture& machine) {
  const Counts& counts = CountsOf(trace);
  if (counts.samples.empty()) return counts.timed;
  const ListedTiles tiles(trace);
  const Stays stays(trace, tiles, machine);
  const StayTimer timer(workload, trace, stays, traffic, machine);
  ScheduledCycles cycles = Refine(counts.accuracy, [&](SampleLevel level) {
    return timer.Time(
        *SampleOfLevel(counts.samples, level, [](const StaySample&) { return true; }));
  });
  if (counts.rows_guessed)
    WidenAsRough(traffic.dram_bytes() / machine.dram_bytes_per_cycle, kErrorOfOldSamples, cycles);
  return cycles;
}

}  // namespace tailors::internal::row_wise
