// Estimates the cycles of the row-wise dataflow from a sample of its stays.
//
// At any moment DRAM is either transferring or idle. The time of the transfers follows from the
// traffic, so only the idle time needs estimating:
//
// 1. Each sampled stay is a list of batches of A's rows. LoadsOf() turns each batch into the cycles
//    that it needs of DRAM, of the GLB and of the PEs.
// 2. IdleCycles() steps through the batches. It follows how far DRAM is ahead of the PEs with
//    inputs and behind them with outputs, and sums the time in which DRAM has nothing to do.
// 3. Idle time in which DRAM can fetch the next stay's tile of B is taken off.
// 4. SumOverStays() scales the sample's idle time to the whole run, by a measure of work that is
//    known exactly for both (a ratio estimator).

#include "tailors/dataflow/row_wise/stay_time.h"

#include "tailors/base/weighted_sample.h"
#include "tailors/dataflow/row_wise/rules.h"
#include "tailors/dataflow/row_wise/traffic.h"
#include "tailors/model/keep_policy.h"

namespace tailors::internal::row_wise {
namespace {

// What one batch asks of the machine, in cycles.
struct BatchLoad {
  // DRAM's time to fetch the batch's rows of A, and what it needs of B on demand.
  double fetch = 0;
  double write = 0;  // DRAM's time for the batch's outputs and spills.
  // The time for the fetched data to pass through its window in the GLB (BufferSpec::Window()). A
  // and B have a window each, and this is the slower one's time.
  double window = 0;
  // The least time from this batch's start to the next one's that the PEs and the GLB's port allow.
  double pace = 0;
  double finish = 0;  // From the batch's start until all its rows have ended.
  double multiplies = 0;
};

// The `fetch` and `window` times of the data that may be fetched ahead: that of the first of
// `loads`, up to `room` gathered nonzeros in all. Each multiply uses one gathered nonzero.
BatchLoad WithinReach(std::span<const BatchLoad> loads, double room) {
  BatchLoad sum;
  for (auto load = loads.begin(); load != loads.end() && room > 0; room -= load++->multiplies) {
    const double share = std::min(1.0, Ratio(room, load->multiplies, 1));
    sum.fetch += share * load->fetch;
    sum.window += share * load->window;
  }
  return sum;
}

// How many of a batch's multiplies read the bumped part of B's tile, and so cause fetches on
// demand. The first `resident_share` of the tile is resident. Every part of the tile keeps a tiny
// weight, so that a stay's fetches can be shared among its batches even if none seems to read that
// far.
double MissProne(const RowBatch& batch, double resident_share) {
  double multiplies = 0;
  for (size_t part = 0; part < RowBatch::kParts; ++part) {
    const double bumped = static_cast<double>(part + 1) - resident_share * RowBatch::kParts;
    multiplies += static_cast<double>(batch.by_part[part]) * std::clamp(bumped, 1e-6, 1.0);
  }
  return multiplies;
}

// Works out the times of single stays, for one trace on one machine.
class StayTimer {
 public:
  StayTimer(const WorkloadFacts& workload, const TilingTrace& trace, const Traffic& traffic,
            const Architecture& machine)
      : trace_(trace), machine_(machine), buffers_(BuffersOf(machine)), z_(StorageOf(machine).z) {
    // The batches' outputs are only estimates. So they are scaled until the sample has as many
    // output bytes for each unit of work (a multiply or a nonzero of A) as the whole run has.
    double sampled_bytes = 0;
    double sampled_work = 0;
    for (const MeasuredStay& stay : CountsOf(trace).stays->drawn) {
      for (const RowBatch& batch : stay.batches) {
        sampled_bytes += stay.weight * OutputBytes(batch);
        sampled_work += stay.weight * static_cast<double>(batch.multiplies + batch.nonzeros);
      }
    }
    output_scale_ = Ratio(traffic.z_bytes + traffic.spilled_bytes, sampled_bytes) *
                    Ratio(sampled_work, Wide{workload.multiplies} + traffic.dram_a.nonzeros);
  }

  // The load of each batch of `stay`. The stay's traffic, `moved`, is shared among the batches.
  std::vector<BatchLoad> LoadsOf(const MeasuredStay& stay, const StayTraffic& moved) const {
    const Count occupancy = trace_.b->glb.tiles.occupancy[stay.b_tile];
    // If the keep policy scatters the resident rows over the tile, all parts of the tile are taken
    // to be equally likely to miss.
    const double resident_share = KeepPolicyOf(machine_).KeepsTheFront()
                                      ? Ratio(LoadedAhead(occupancy, buffers_.glb_b), occupancy)
                                      : 0;
    double all_prone = 0;
    for (const RowBatch& batch : stay.batches) all_prone += MissProne(batch, resident_share);
    const double latency =
        machine_.glb_latency_cycles + (moved.on_demand > 0 ? machine_.dram_latency_cycles : 0);
    // The cycles for each multiply. A PE asks for one piece of its gathers while it works on the
    // piece before, so it is slowed down if the latency is longer than a piece lasts.
    const double step = std::max(1.0, Ratio(latency, GatherPiece(machine_)));
    const double pes_scale = Ratio(CountsOf(trace_).stays->pes, machine_.pes);
    const Count rows = trace_.a->pe.slabs[trace_.b->glb.tiles.grid.indices()[stay.b_tile]].tiles;
    const double a_window = ThroughWindow(Ratio(moved.dram_a.nonzeros, rows), buffers_.glb_a);
    const double b_window = ThroughWindow(Ratio(moved.on_demand, rows), buffers_.glb_b);

    std::vector<BatchLoad> loads;
    loads.reserve(stay.batches.size());
    for (const RowBatch& batch : stay.batches) {
      const double a_bytes = moved.dram_a.bytes * Ratio(batch.nonzeros, moved.dram_a.nonzeros);
      const double demanded =
          static_cast<double>(moved.on_demand) * Ratio(MissProne(batch, resident_share), all_prone);
      const double b_bytes = demanded * Ratio(moved.dram_b.bytes, moved.dram_b.nonzeros);
      const double port_bytes =
          a_bytes + static_cast<double>(batch.glb_words) * EnergyTable::kGlbWordBytes;
      loads.push_back(
          {.fetch = (a_bytes + b_bytes) / machine_.dram_bytes_per_cycle,
           .write = OutputBytes(batch) * output_scale_ / machine_.dram_bytes_per_cycle,
           .window = std::max(static_cast<double>(batch.nonzeros) * a_window, demanded * b_window),
           .pace = std::max(static_cast<double>(batch.span) * pes_scale * step,
                            port_bytes / machine_.glb_bytes_per_cycle),
           .finish = static_cast<double>(batch.finish) * step,
           .multiplies = static_cast<double>(batch.multiplies)});
    }
    return loads;
  }

  // The cycles of one stay in which DRAM is idle. While a batch runs, DRAM first finishes that
  // batch's inputs, then fetches ahead as far as the PEs' buffers have room, and then writes
  // outputs. Any time left over is idle. `start` is the wait for the first row's data, which is
  // treated as an empty batch before the others.
  double IdleCycles(std::span<const BatchLoad> loads, double start) const {
    const double output_room =
        z_.OfOutputs(machine_.OutputCapacity()) / machine_.dram_bytes_per_cycle;
    // How far the inputs are ahead: the cycles that DRAM (`fetched`) and the windows (`passed`)
    // have already spent on batches that have not begun.
    double fetched = 0;
    double passed = 0;
    double unwritten = 0;  // DRAM's time for the outputs that are waiting in the GLB.
    double idle = 0;
    // The time since the stay began. It leaves out the PEs' waits for room for their outputs, since
    // DRAM is busy during those.
    double clock = 0;
    double last_end = 0;
    for (size_t next = 0; next <= loads.size(); ++next) {
      const BatchLoad load = next == 0 ? BatchLoad{.pace = start} : loads[next - 1];
      // The time until all of this batch's inputs have come.
      const double starved = std::max({0.0, load.fetch - fetched, load.window - passed});
      const double cycles = std::max(load.pace, starved);
      last_end = std::max(last_end, clock + starved / 2 + load.finish);
      clock += cycles;
      const BatchLoad reach =
          WithinReach(loads.subspan(next), static_cast<double>(GatherRoom(machine_)));
      const double spare = fetched + cycles - load.fetch;
      fetched = std::min(spare, reach.fetch);
      passed = std::min(passed + cycles - load.window, reach.window);
      unwritten += load.write - (spare - fetched);
      idle += std::max(0.0, -unwritten);
      unwritten = std::clamp(unwritten, 0.0, output_room);
    }
    // A long row may end after the last batch. DRAM is idle then too, once it has caught up with
    // the outputs.
    return idle + std::max(0.0, last_end - clock - unwritten);
  }

  // Two times for the tile of the stay after `b_tile`: DRAM's cycles to load its resident part, and
  // those of the cycles that can be spent early, because the GLB has room beside `b_tile`.
  std::pair<double, double> Prefetch(Count b_tile) const {
    const TileSet& b = trace_.b->glb.tiles;
    Count next = b_tile + 1;
    while (next < b.size() && trace_.a->pe.slabs[b.grid.indices()[next]].nonzeros == 0) ++next;
    if (next == b.size()) return {};
    const Count needed = LoadedAhead(b.occupancy[next], buffers_.glb_b);
    const Count room =
        buffers_.glb_b.capacity - std::min<Count>(buffers_.glb_b.capacity, b.occupancy[b_tile]);
    const Fetches moved = TrafficOfStay(trace_, next, machine_).dram_b;
    const double each = Ratio(moved.bytes, moved.nonzeros) / machine_.dram_bytes_per_cycle;
    return {each * static_cast<double>(needed), each * static_cast<double>(std::min(needed, room))};
  }

 private:
  double OutputBytes(const RowBatch& batch) const {
    return z_.OfOutputsAndSpills(batch.new_outputs, batch.spilled);
  }

  // The cycles that each nonzero takes to stream through `buffer`'s window, if a row of A asks for
  // `request` nonzeros at a time. A refill occupies its part of the window from when it is
  // requested from DRAM until the GLB's port has carried it to a PE.
  double ThroughWindow(double request, const BufferSpec& buffer) const {
    const double bytes = static_cast<double>(buffer.storage.nonzero_bytes()) *
                         std::min(request, static_cast<double>(buffer.GlbRefill()));
    return Ratio(machine_.dram_latency_cycles + bytes / machine_.dram_bytes_per_cycle +
                     bytes / machine_.glb_bytes_per_cycle,
                 buffer.Window());
  }

  const TilingTrace& trace_;
  const Architecture& machine_;
  Buffers buffers_;
  OutputStorage z_;
  double output_scale_ = 1;
};

// The cycles of one stay if the PEs never waited for data. `pes_scale` is the number of PEs that
// the batches were measured for, divided by the machine's.
double ComputeCycles(std::span<const RowBatch> batches, double pes_scale) {
  double start = 0;
  double end = 0;
  for (const RowBatch& batch : batches) {
    end = std::max(end, start + static_cast<double>(batch.finish));
    start += static_cast<double>(batch.span) * pes_scale;
  }
  return end;
}

}  // namespace

ScheduledCycles SumOverStays(const WorkloadFacts& workload, const TilingTrace& trace,
                             const Traffic& traffic, const Architecture& machine) {
  const StaySample& sample = *CountsOf(trace).stays;
  const StayTimer timer(workload, trace, traffic, machine);
  // A measure of work that rises with the idle time, and is known exactly for the whole run.
  const auto known = [&](Count multiplies, double glb_read_bytes, Count stays) {
    return Ratio(multiplies, machine.pes) + glb_read_bytes / machine.glb_bytes_per_cycle +
           static_cast<double>(stays) * (machine.dram_latency_cycles + machine.glb_latency_cycles);
  };
  std::vector<std::pair<double, double>> idle_and_known;
  double idle = 0;
  double sampled_known = 0;
  double compute = 0;
  double dram_waits = 0;
  for (const MeasuredStay& stay : sample.drawn) {
    const StayTraffic moved = TrafficOfStay(trace, stay.b_tile, machine);
    // The first row of A takes one trip to DRAM. If B is fetched on demand, what that row gathers
    // takes a second trip.
    const double start_wait = machine.dram_latency_cycles * (moved.on_demand > 0 ? 2 : 1);
    const double own =
        timer.IdleCycles(timer.LoadsOf(stay, moved), start_wait + 2 * machine.glb_latency_cycles);
    const auto [needed, with_room] = timer.Prefetch(stay.b_tile);
    const double early = std::min(own, with_room);
    const double tile_wait = early < needed ? machine.dram_latency_cycles : 0;
    idle_and_known.emplace_back(own - early + tile_wait,
                                known(moved.multiplies, moved.glb_read_bytes, 1));
    idle += stay.weight * idle_and_known.back().first;
    sampled_known += stay.weight * idle_and_known.back().second;
    compute += stay.weight * ComputeCycles(stay.batches, Ratio(sample.pes, machine.pes));
    dram_waits += stay.weight * (std::min(start_wait, own) + tile_wait);
  }
  // The sampling error of a ratio estimator comes from each stay's distance from the common ratio.
  WeightedTotal error;
  for (size_t i = 0; i < sample.drawn.size(); ++i) {
    error.Add(idle_and_known[i].first - idle_and_known[i].second * Ratio(idle, sampled_known),
              sample.drawn[i].weight);
  }

  Count stays = 0;
  for (size_t k = 0; k < trace.a->glb.slabs.size(); ++k)
    stays += trace.a->glb.slabs[k].tiles * trace.b->glb.slabs[k].tiles;
  const double scale =
      Ratio(known(workload.multiplies, traffic.glb_read_bytes, stays), sampled_known);
  // Nothing hides the latency of loading the very first tile. A cache loads nothing ahead.
  const double first_wait =
      stays > 0 && machine.buffer != Idiom::kCache ? machine.dram_latency_cycles : 0;
  return {.compute = std::max(compute * scale, Ratio(workload.multiplies, machine.pes)),
          .total = traffic.dram_bytes() / machine.dram_bytes_per_cycle + first_wait + idle * scale,
          .figures = ScheduleFigures{
              .whole_rows = true,
              .units = stays,
              .measured_units = sample.drawn.size(),
              .for_other_pes = sample.pes != machine.pes,
              .half_width = error.half_width() * scale,
              .dram_waits = first_wait + dram_waits * scale,
              .glb_waits = 2 * machine.glb_latency_cycles * static_cast<double>(stays)}};
}

}  // namespace tailors::internal::row_wise
