// Estimates the cycles of the row-wise dataflow from a sample of its stays.
//
// At any moment DRAM is either transferring or idle. The time of the transfers follows from the
// traffic, so only the idle time needs estimating:
//
// 1. Each sampled stay is a list of batches of A's rows. batch_loads.h gives the cycles that each
//    batch needs of DRAM, of the GLB and of the PEs.
// 2. FollowDram() steps through the batches. It follows how far DRAM is ahead of the PEs with
//    inputs and behind them with outputs, and sums the time in which DRAM has nothing to do.
// 3. Idle time in which DRAM can fetch the next stay's tile of B is taken off.
// 4. model/sampled_time.h scales the sample's idle time to the whole run.

#include "tailors/dataflow/row_wise/stay_time.h"

#include "tailors/base/parallel.h"
#include "tailors/dataflow/row_wise/batch_loads.h"
#include "tailors/dataflow/row_wise/rules.h"
#include "tailors/product/output_shares.h"

namespace tailors::internal::row_wise {
namespace {

// The `fetch`, `window` and `port` times of the data that may be fetched ahead: that of the first of
// `loads`, as far as the PEs have `room` for their rows.
BatchLoad WithinReach(std::span<const BatchLoad> loads, double room) {
  BatchLoad sum;
  for (auto load = loads.begin(); load != loads.end() && room > 0; room -= load++->room) {
    const double share = std::min(1.0, Ratio(room, load->room, 1));
    sum.fetch += share * load->fetch;
    sum.window += share * load->window;
    sum.port += share * load->port;
  }
  return sum;
}

struct Course {
  double idle = 0;  // The cycles of the stay in which DRAM is idle, and those in which it is busy.
  double busy = 0;
  double outputs = 0;  // The part of `busy` for outputs and spills.
  Waits waits;
};

// While a batch runs, DRAM first finishes that batch's inputs, then fetches ahead as far as the PEs'
// buffers have room, and then writes outputs. Any time left over is idle. The wait for the first
// row's data is treated as an empty batch before the others.
Course FollowDram(const MeasuredStay& stay, const StayLoad& loads, Half half, double even_work,
                  const Architecture& machine) {
  const double per_output = StorageOf(machine).z.OfOutputs(1) / machine.dram_bytes_per_cycle;
  const double output_room = static_cast<double>(machine.OutputCapacity()) * per_output;
  // How far the inputs are ahead: the cycles that DRAM (`fetched`), the windows (`passed`) and the
  // GLB's port (`sent`) have already spent on batches that have not begun.
  double fetched = 0;
  double passed = 0;
  double sent = 0;
  double unwritten = 0;  // DRAM's time for the outputs that are waiting in the GLB.
  // The time since the stay began. It leaves out the PEs' waits for room for their outputs, since
  // DRAM is busy during those.
  double clock = 0;
  double last_end = 0;
  double waited_for_data = 0;
  Course course;
  for (size_t next = 0; next <= loads.batches.size(); ++next) {
    BatchLoad load{.pace = loads.start, .share_of_dram = 1};
    double write = 0;
    if (next > 0) {
      const RowBatch& batch = stay.batches[next - 1];
      load = loads.batches[next - 1];
      write = per_output * std::max(0.0, static_cast<double>(batch.new_outputs + 2 * batch.spilled) +
                                             NoiseIn(half, static_cast<double>(batch.output_noise)));
    }
    // The time until all of this batch's inputs have come.
    const double starved = std::max({0.0, load.fetch - fetched, load.window - passed});
    const double cycles = std::max({load.pace, load.port - sent, starved});
    last_end = std::max(last_end, clock + (cycles - load.pace) / 2 + load.finish);
    clock += cycles;
    const BatchLoad reach = WithinReach(std::span(loads.batches).subspan(next), static_cast<double>(GatherRoom(machine)));
    const double spare = fetched + cycles - load.fetch;
    fetched = std::min(spare, reach.fetch);
    passed = std::min(passed + cycles - load.window, reach.window);
    sent = std::min(sent + cycles - load.port, reach.port);
    unwritten += write - (spare - fetched);
    course.idle += std::max(0.0, -unwritten);
    course.busy += load.fetch + write;
    course.outputs += write;
    // While the PEs wait for room for their outputs, their next data comes. So that wait hides most
    // of the other.
    constexpr double kNotHidden = 0.1;
    const double for_room = std::max(0.0, unwritten - output_room);
    const double late = std::max(0.0, cycles - load.ideal_pace);
    const double for_data = late * Ratio(kNotHidden * late, kNotHidden * late + for_room);
    const double share_of_dram = cycles == load.pace ? load.share_of_dram : cycles == starved ? 1 : 0;
    course.waits += {.dram = for_data * share_of_dram,
                     .glb = for_data * (1 - share_of_dram),
                     .output_room = for_room + late - for_data};
    waited_for_data += late;
    unwritten = std::clamp(unwritten, 0.0, output_room);
  }
  // A long row may end after the last batch. DRAM is idle then too, once it has caught up with
  // the outputs.
  const double tail = std::max(0.0, last_end - clock);
  course.idle += std::max(0.0, tail - unwritten);
  course.waits.output_room += std::max(0.0, unwritten - tail);
  course.waits.other_pes = std::max(0.0, clock + tail - waited_for_data - even_work);
  return course;
}

// Two times for the tile of the stay after `b_tile`: DRAM's cycles to load its resident part, and
// those of the cycles that can be spent early, because the GLB has room beside `b_tile`.
std::pair<double, double> Prefetch(const TilingTrace& trace, Count b_tile, const Architecture& machine) {
  const TileSet& b = trace.b->glb.tiles;
  const BufferSpec buffer = BuffersOf(machine).glb_b;
  Count next = b_tile + 1;
  while (next < b.size() && trace.a->pe.slabs[b.grid.indices()[next]].nonzeros == 0) ++next;
  if (next == b.size()) return {};
  const Count needed = LoadedAhead(b.occupancy[next], buffer);
  const Count room = buffer.capacity - std::min<Count>(buffer.capacity, b.occupancy[b_tile]);
  const Fetches moved = TrafficOfStay(trace, next, machine).dram_b;
  const double each = Ratio(moved.bytes, moved.nonzeros) / machine.dram_bytes_per_cycle;
  return {each * static_cast<double>(needed), each * static_cast<double>(std::min(needed, room))};
}

// The sizes of some stays, or of the whole run.
struct StaySizes {
  Sizes On(const Architecture& machine) const {
    const auto count = static_cast<double>(stays);
    // What the PEs receive beyond the nonzeros themselves follows the number of gathers.
    const double gathers = gathered_bytes - StorageOf(machine).b.Of(multiplies, 0);
    return {static_cast<double>(multiplies),
            glb_read_bytes / machine.glb_bytes_per_cycle + count * (machine.dram_latency_cycles + machine.glb_latency_cycles),
            {count, a_bytes, b_bytes, gathers, outputs}};
  }

  Count stays = 0;
  Count multiplies = 0;
  double glb_read_bytes = 0;
  double gathered_bytes = 0;
  double a_bytes = 0;  // From DRAM, as are those of B.
  double b_bytes = 0;
  double outputs = 0;  // DRAM's time for the outputs and spills.
};

}  // namespace

TimedUnit StayTimer::Time(const MeasuredStay& stay) const {
  const StayTraffic moved = TrafficOfStay(trace_, stay.b_tile, machine_);
  const StayLoad load = LoadOf(stay, moved, trace_, machine_);
  const std::pair<double, double> prefetch = Prefetch(trace_, stay.b_tile, machine_);
  const auto time = [&](Half half) {
    const auto [needed, with_room] = prefetch;
    const Course course = FollowDram(stay, load, half, Ratio(moved.multiplies, machine_.pes), machine_);
    const double early = std::min(course.idle, with_room);
    const double tile_wait = early < needed ? machine_.dram_latency_cycles : 0;
    // The first row of A takes one trip to DRAM. If B is fetched on demand, what that row gathers
    // takes a second trip.
    const double start_wait = machine_.dram_latency_cycles * (moved.on_demand > 0 ? 2 : 1);
    const StaySizes sizes{1, moved.multiplies, moved.glb_read_bytes, moved.gathered_bytes, moved.dram_a.bytes, moved.dram_b.bytes, course.outputs};
    UnitTime unit{.idle = IdleTime::Of(course.idle - early + tile_wait, load.compute, sizes.On(machine_)),
                  .compute = load.compute,
                  .waits = course.waits,
                  .dram_hidden = course.busy + early,
                  .dram_start = std::min(start_wait, course.idle) + tile_wait,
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
  const double outputs = StorageOf(machine_).z.OfOutputsAndSpills(workload_.output_nonzeros.value, trace_.spilled.value);
  const StaySizes sizes{all, workload_.multiplies, traffic_.glb_read_bytes, traffic_.glb_b.bytes,
                        traffic_.dram_a.bytes, traffic_.dram_b.bytes, outputs / machine_.dram_bytes_per_cycle};
  // Nothing hides the latency of loading the very first tile. A cache loads nothing ahead.
  return sum.Finish({.sizes = sizes.On(machine_), .dram = traffic_.dram_bytes() / machine_.dram_bytes_per_cycle,
                     .first_fetch = all > 0 && machine_.buffer != Idiom::kCache ? machine_.dram_latency_cycles : 0,
                     .pes = static_cast<double>(machine_.pes)},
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
  const StayTimer timer(workload, trace, traffic, machine);
  ScheduledCycles cycles = Refine(counts.accuracy, [&](SampleLevel level) {
    return timer.Time(*SampleOfLevel(counts.samples, level, [](const StaySample&) { return true; }));
  });
  if (counts.rows_guessed) WidenAsRough(traffic.dram_bytes() / machine.dram_bytes_per_cycle, cycles);
  return cycles;
}

}  // namespace tailors::internal::row_wise
