#include "tailors/dataflow/row_wise/stay_time.h"

#include "tailors/base/weighted_sample.h"
#include "tailors/dataflow/row_wise/rules.h"
#include "tailors/dataflow/row_wise/traffic.h"
#include "tailors/model/keep_policy.h"

namespace tailors::internal::row_wise {
namespace {

// What one batch asks of the machine, in cycles.
struct BatchLoad {
  double fetch = 0;  // Of DRAM.
  double write = 0;
  double window = 0;  // Of the slower of the two that data streams through.
  double pace = 0;    // The least that the PEs and the GLB's port allow.
  double finish = 0;
  double multiplies = 0;
};

// The summed inputs of the batches that come next, as far as `room` multiplies reach.
BatchLoad WithinReach(std::span<const BatchLoad> loads, double room) {
  BatchLoad sum;
  for (auto load = loads.begin(); load != loads.end() && room > 0; room -= load++->multiplies) {
    const double share = std::min(1.0, Ratio(room, load->multiplies, 1));
    sum.fetch += share * load->fetch;
    sum.window += share * load->window;
  }
  return sum;
}

// A batch's multiplies that read the bumped part of B's tile, and so cause fetches on demand.
double MissProne(const RowBatch& batch, double resident_share) {
  double multiplies = 0;
  for (size_t part = 0; part < RowBatch::kParts; ++part) {
    const double bumped = static_cast<double>(part + 1) - resident_share * RowBatch::kParts;
    multiplies += static_cast<double>(batch.by_part[part]) * std::clamp(bumped, 1e-6, 1.0);
  }
  return multiplies;
}

class StayTimer {
 public:
  StayTimer(const WorkloadFacts& workload, const TilingTrace& trace, const Traffic& traffic,
            const Architecture& machine)
      : trace_(trace), machine_(machine), buffers_(BuffersOf(machine)), z_(StorageOf(machine).z) {
    // The sample's outputs are scaled to have as many bytes for each unit of work as the whole run.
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

  std::vector<BatchLoad> LoadsOf(const MeasuredStay& stay, const StayTraffic& moved) const {
    const Count occupancy = trace_.b->glb.tiles.occupancy[stay.b_tile];
    // Unless the front of the tile is resident, any part of it is taken to be as likely to miss.
    const double resident_share = KeepPolicyOf(machine_).KeepsTheFront()
                                      ? Ratio(LoadedAhead(occupancy, buffers_.glb_b), occupancy)
                                      : 0;
    double all_prone = 0;
    for (const RowBatch& batch : stay.batches) all_prone += MissProne(batch, resident_share);
    const double latency =
        machine_.glb_latency_cycles + (moved.on_demand > 0 ? machine_.dram_latency_cycles : 0);
    // A step takes longer than a cycle where a PE's buffer cannot cover the latency.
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

  // DRAM runs ahead of the PEs with their inputs, and behind them with their outputs, each as far
  // as there is room. `start` is the wait for the first row's data.
  double IdleCycles(std::span<const BatchLoad> loads, double start) const {
    const double output_room =
        z_.OfOutputs(machine_.OutputCapacity()) / machine_.dram_bytes_per_cycle;
    double fetched = 0;  // The cycles of DRAM, and of the windows, that are spent on later batches.
    double passed = 0;
    double unwritten = 0;
    double idle = 0;
    double clock = 0;  // It stands still while the PEs wait for room for their outputs.
    double last_end = 0;
    for (size_t next = 0; next <= loads.size(); ++next) {
      const BatchLoad load = next == 0 ? BatchLoad{.pace = start} : loads[next - 1];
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
    return idle + std::max(0.0, last_end - clock - unwritten);
  }

  // The cycles of DRAM that the next stay's tile needs, and those of them that there is room for.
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

  // The cycles for each nonzero, if rows ask for so many at a time. A refill holds its part of the
  // window from its request until the port has carried it.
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

// The PEs' time alone.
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
    // A row of A comes first, and then what it gathers.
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
