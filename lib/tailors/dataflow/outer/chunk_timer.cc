// Chunks are equal and small, so they keep the PEs evenly loaded, and a long phase behaves as a
// fluid. Each batch needs some time from the PEs, from DRAM and from the GLB's port, and a Timeline
// lets the slowest set the pace.
//
// Small buffers set a pace too (paced.h): the PEs' buffers for the chunks, and each of the GLB's
// two windows for the nonzeros from DRAM.
#include "tailors/dataflow/outer/chunk_timer.h"

#include "tailors/dataflow/outer/paced.h"
#include "tailors/dataflow/outer/rules.h"

namespace tailors::internal::outer {
namespace {

ChunkedBatch SumOf(std::span<const ChunkedBatch> batches) {
  ChunkedBatch all;
  for (const ChunkedBatch& batch : batches) {
    for (const auto field :
         {&ChunkedBatch::steps, &ChunkedBatch::a_nonzeros, &ChunkedBatch::fetched,
          &ChunkedBatch::a_bytes, &ChunkedBatch::fetched_bytes})
      all.*field += batch.*field;
  }
  return all;
}

// Spreads nonzeros over only a share of the chunks, at even intervals. Owe() adds to the nonzeros
// that are waiting, and Deal() returns those that the next chunk gets.
class Dealer {
 public:
  void Owe(double amount) { owed_ += amount; }

  Index Deal(double share, Index most) {
    due_ = std::min(due_ + share, 3.0);  // A turn that finds nothing owed is made up for soon.
    if (due_ < 1 || owed_ < 1) return 0;
    due_ -= 1;
    const auto dealt = static_cast<Index>(std::min<double>(owed_, most));
    owed_ -= dealt;
    return dealt;
  }

  Count owed() const { return static_cast<Count>(owed_); }

 private:
  double due_ = 0.999;  // The first chunk has some.
  double owed_ = 0.999;
};

Demand DemandOf(const ChunkedBatch& batch, const ChunkedBatch& all, const Buffers& buffers,
                const Architecture& machine) {
  const auto chunk = static_cast<double>(StepsOfAChunk(machine));
  const double chunks = batch.steps / chunk;
  return {.glb = (batch.a_bytes + batch.port_bytes) / machine.glb_bytes_per_cycle,
          .reads = (batch.a_bytes + batch.fetched_bytes) / machine.dram_bytes_per_cycle,
          .outputs = batch.outputs,
          .output_noise = batch.output_noise,
          .paced_a = PacedBy(buffers.glb_a, batch.a_nonzeros, batch.a_bytes, batch.with_a * chunks,
                             all.a_nonzeros, machine),
          .paced_b = PacedBy(buffers.glb_b, batch.fetched, batch.fetched_bytes,
                             batch.with_misses * chunks, all.fetched, machine),
          .working = batch.steps};
}

// Adds the PEs' waits for room in their own buffers to `demand`. Returns how long the batch then
// lasts, if it would otherwise take `compute`.
double PaceByThePes(const ChunkedBatch& batch, const ChunkedBatch& all, double compute,
                    const Architecture& machine, Demand& demand) {
  const auto chunk = static_cast<double>(StepsOfAChunk(machine));
  const double chunks = batch.steps / chunk;
  const double for_dram = (batch.with_a + batch.with_misses) * machine.dram_latency_cycles +
                          Ratio(demand.reads, chunks);
  const double for_glb =
      (batch.with_a + 1) * machine.glb_latency_cycles + Ratio(demand.glb, chunks);
  const double room = std::floor(static_cast<double>(GatherRoom(machine)) / chunk);
  const double cycles =
      std::max(compute, Paced(chunks, for_dram + for_glb + chunk, room, all.steps / chunk));
  const double waiting = (cycles - compute) * static_cast<double>(machine.pes);
  demand.awaiting_dram = waiting * Ratio(for_dram, for_dram + for_glb);
  demand.awaiting_glb = waiting - demand.awaiting_dram;
  return cycles;
}

}  // namespace

TimedRows FollowChunks(std::span<const ChunkedBatch> batches, double output_room_cycles,
                       const Architecture& machine) {
  const ChunkedBatch all = SumOf(batches);
  const auto chunk = static_cast<double>(StepsOfAChunk(machine));
  RowLoad load;
  load.output_room_cycles = output_room_cycles;
  load.a_bytes = Ratio(all.a_bytes, all.a_nonzeros);
  load.b_bytes = Ratio(all.fetched_bytes, all.fetched);
  Dealer of_a;
  Dealer misses;
  double steps = 0;  // To the end of the batch.
  // The steps of the chunks so far. A chunk belongs to the batch that it begins in.
  double listed = 0;
  ChunkedBatch owed;
  for (const ChunkedBatch& batch : batches) {
    steps += batch.steps;
    for (const auto field :
         {&ChunkedBatch::a_nonzeros, &ChunkedBatch::fetched, &ChunkedBatch::port_bytes,
          &ChunkedBatch::outputs, &ChunkedBatch::output_noise})
      owed.*field += batch.*field;
    if (listed >= steps) continue;
    const double own = std::min(all.steps, std::ceil(steps / chunk) * chunk) - listed;
    while (listed < steps) {
      const auto size = static_cast<Index>(std::min(chunk, all.steps - listed));
      of_a.Owe(owed.a_nonzeros * size / own);
      misses.Owe(owed.fetched * size / own);
      load.rows.push_back({of_a.Deal(batch.with_a, kMaxIndex), size});
      load.missed.push_back(misses.Deal(batch.with_misses, size));
      listed += chunk;
    }
    load.batches.push_back({load.rows.size(), owed.port_bytes / machine.glb_bytes_per_cycle / own,
                            owed.outputs / own, owed.output_noise / own});
    owed = {};
  }
  of_a.Owe(owed.a_nonzeros);
  load.last_nonzeros = of_a.owed();
  if (!load.batches.empty()) {
    const Count first = load.batches.size() > 1 ? load.batches[load.batches.size() - 2].end : 0;
    load.batches.back().outputs += owed.outputs / (all.steps - static_cast<double>(first) * chunk);
  }
  return TimeRows(load, machine);
}

TimedRows TimeAsAFluid(std::span<const ChunkedBatch> batches, double output_room_cycles,
                       const Architecture& machine) {
  const ChunkedBatch all = SumOf(batches);
  const Buffers buffers = GatheringBuffers(machine);
  // The chunks run in waves, one on each PE. The first has waited for its nonzeros of A, and then
  // for what they gather.
  const auto chunk = static_cast<double>(StepsOfAChunk(machine));
  const double compute = chunk * std::ceil(all.steps / chunk / static_cast<double>(machine.pes));
  const double start =
      (all.fetched > 0 ? 2 : 1) * machine.dram_latency_cycles + 2 * machine.glb_latency_cycles;
  TimedRows timed{Timeline(start + compute), compute, output_room_cycles};
  timed.timeline.Add(0, start, {.awaiting_dram = start});
  double now = start;
  for (const ChunkedBatch& batch : batches) {
    Demand demand = DemandOf(batch, all, buffers, machine);
    const double cycles =
        PaceByThePes(batch, all, compute * Ratio(batch.steps, all.steps), machine, demand);
    timed.timeline.Add(now, now + cycles, demand);
    now += cycles;
  }
  timed.timeline.End(now);
  return timed;
}

}  // namespace tailors::internal::outer
