// Works out what each batch of a stay asks of one machine. row_timer.h gives the times of its rows.
//
// Which gathers miss the GLB depends on its capacity, so a trace cannot hold that for each row. The
// stay's misses are shared among its batches by what those read, and evenly within a batch.
#include "tailors/dataflow/row_wise/batch_loads.h"

#include "tailors/base/job.h"
#include "tailors/dataflow/row_wise/rules.h"
#include "tailors/dataflow/row_wise/row_timer.h"
#include "tailors/model/keep_policy.h"

namespace tailors::internal::row_wise {
namespace {

// The share of the stay's nonzeros on demand that each batch fetches.
std::vector<double> SharesOfMisses(const MeasuredStay& stay, const StayTraffic& moved,
                                   Count occupancy, const Architecture& machine) {
  const BufferSpec buffer = BuffersOf(machine).glb_b;
  // If the keep policy scatters the resident rows over the tile, all parts of the tile are taken to
  // be equally likely to miss.
  const double resident = KeepPolicyOf(machine).KeepsTheFront() ? Ratio(LoadedAhead(occupancy, buffer), occupancy) : 0;
  // A cache misses at each first read, and at this share of the others.
  const double evicted = Ratio(moved.dram_b.refetched, moved.dram_b.rereads);
  constexpr double kLeast = 1e-6;  // So that the shares add up even if no batch seems to miss.
  std::vector<double> shares;
  double all = 0;
  for (const RowBatch& batch : stay.batches) {
    double misses = kLeast * static_cast<double>(batch.multiplies);
    if (buffer.idiom == Idiom::kCache) {
      misses += evicted * static_cast<double>(batch.multiplies) + (1 - evicted) * static_cast<double>(batch.first_read);
    } else {
      for (size_t part = 0; part < RowBatch::kParts; ++part) {
        const double bumped = static_cast<double>(part + 1) - resident * RowBatch::kParts;
        misses += static_cast<double>(batch.by_part[part]) * std::clamp(bumped, 0.0, 1.0);
      }
    }
    shares.push_back(misses);
    all += misses;
  }
  for (double& share : shares) share = Ratio(share, all);
  return shares;
}

// The cycles that each nonzero takes to stream through `buffer`'s window, if a row of A asks for
// `request` nonzeros at a time. A refill occupies its part of the window from when it is requested
// from DRAM until the GLB's port has carried it to a PE.
double ThroughWindow(double request, const BufferSpec& buffer, const Architecture& machine) {
  const double bytes = static_cast<double>(buffer.storage.nonzero_bytes()) *
                       std::min(request, static_cast<double>(buffer.GlbRefill()));
  return Ratio(machine.dram_latency_cycles + bytes / machine.dram_bytes_per_cycle +
                   bytes / machine.glb_bytes_per_cycle,
               buffer.Window());
}

// Sets the times of `load` from those of its rows.
void PutTimes(std::span<const BatchTimes> times, const Architecture& machine, StayLoad& load) {
  Count started = kSaturated;
  for (const BatchTimes& batch : times) started = std::min(started, batch.first_start);
  load.start = started == kSaturated ? machine.dram_latency_cycles + machine.glb_latency_cycles
                                     : static_cast<double>(started);
  Count ideal = 0;
  for (size_t i = 0; i < times.size(); ++i) {
    if (times[i].room == 0) continue;
    const Count first = std::exchange(started, std::max(started, times[i].last_start));
    BatchLoad& batch = load.batches[i];
    batch.pace = static_cast<double>(started - first);
    batch.finish = static_cast<double>(std::max(first, times[i].last_end) - first);
    batch.ideal_pace = static_cast<double>(times[i].ideal_last_start - std::exchange(ideal, times[i].ideal_last_start));
    batch.room = static_cast<double>(times[i].room);
  }
}

}  // namespace

StayLoad LoadOf(const MeasuredStay& stay, const StayTraffic& moved, const TilingTrace& trace,
                const Architecture& machine) {
  const Buffers buffers = BuffersOf(machine);
  const std::vector<double> misses =
      SharesOfMisses(stay, moved, trace.b->glb.tiles.occupancy[stay.b_tile], machine);
  const Count requests = std::max<Count>(1, stay.rows.size());
  const auto piece = static_cast<double>(GatherPiece(machine));
  const double a_window = ThroughWindow(Ratio(moved.dram_a.nonzeros, requests), buffers.glb_a, machine);
  const double b_window = ThroughWindow(std::min(piece, Ratio(moved.on_demand, requests)), buffers.glb_b, machine);
  const double a_bytes = Ratio(moved.dram_a.bytes, moved.dram_a.nonzeros);
  const double b_cycles = Ratio(moved.dram_b.bytes, moved.dram_b.nonzeros) / machine.dram_bytes_per_cycle;

  StayLoad load;
  RowTimer timer(machine, Ratio(trace.a->pe.occupancies.nonzeros(), trace.a->pe.tile_count()));
  std::span<const GatheringRow> rows = stay.rows;
  for (size_t i = 0; i < stay.batches.size(); ++i) {
    StopIfAsked();
    const RowBatch& batch = stay.batches[i];
    const auto nonzeros = static_cast<double>(batch.nonzeros);
    const double demanded = static_cast<double>(moved.on_demand) * misses[i];
    const double gathering = static_cast<double>(batch.glb_words) * EnergyTable::kGlbWordBytes / machine.glb_bytes_per_cycle;
    BatchLoad& own = load.batches.emplace_back();
    own.fetch = nonzeros * a_bytes / machine.dram_bytes_per_cycle + demanded * b_cycles;
    own.window = std::max(nonzeros * a_window, demanded * b_window);
    own.port = nonzeros * a_bytes / machine.glb_bytes_per_cycle + gathering;

    Count gathers = 0;
    for (const GatheringRow& row : rows.first(batch.rows)) gathers += row.gathers;
    const double miss_rate = std::min(1.0, Ratio(static_cast<double>(moved.missed_gathers) * misses[i], gathers));
    timer.AddBatch(rows.first(batch.rows),
               {.per_nonzero = a_bytes / std::min(machine.dram_bytes_per_cycle, machine.glb_bytes_per_cycle),
                .per_multiply = Ratio(gathering, batch.multiplies),
                .per_missed_nonzero = b_cycles,
                .miss_rate = miss_rate,
                .nonzeros_per_miss = Ratio(demanded, miss_rate * static_cast<double>(gathers))});
    rows = rows.subspan(batch.rows);
    const double pieces = std::max(1.0, Ratio(batch.multiplies, batch.rows) / piece);
    const double to_dram = machine.dram_latency_cycles * (1 + pieces * std::min(1.0, miss_rate * Ratio(gathers, batch.rows)));
    own.share_of_dram = Ratio(to_dram, to_dram + machine.glb_latency_cycles * (1 + pieces), 1);
  }
  PutTimes(timer.Finish(), machine, load);
  load.compute = static_cast<double>(timer.ideal_end());
  return load;
}

}  // namespace tailors::internal::row_wise
