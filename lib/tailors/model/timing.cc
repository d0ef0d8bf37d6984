// Turns a run's traffic and steps into cycles.
//
// DRAM and the GLB each take their bytes over their bandwidth, plus the stalls of refilling FIFO
// regions. The PEs take their steps, shared evenly unless the dataflow's schedule says otherwise.
// The run takes as long as the slowest of the three, or as long as the schedule if that is longer.
// Under accounting=operands, only DRAM's time counts.

#include "tailors/model/timing.h"

#include <algorithm>

namespace tailors::internal {
namespace {

// The cycles for which streaming through a FIFO region stalls. The region is refilled half at a
// time, with `halves_on_the_way` requested at once, and each refill takes a round trip to the
// parent. The stall is what those round trips take beyond the transfer itself.
double StallCycles(const Fetches& fetches, const BufferSpec& buffer, double halves_on_the_way,
                   double latency_cycles, double bytes_per_cycle) {
  const double refill = std::max(1.0, halves_on_the_way * static_cast<double>(buffer.fifo) / 2);
  return static_cast<double>(fetches.streamed) *
         std::max(0.0,
                  latency_cycles / refill - Ratio(buffer.storage.nonzero_bytes(), bytes_per_cycle));
}

// The waits under a schedule that does not tell their causes apart. Uneven loads are waits for
// other PEs, and the rest goes to the slower of DRAM and the GLB. DRAM's part is divided by bytes
// between the operands and the outputs.
Waits WaitsBehindTheSlowest(const Timing& timing, double even_work, double share_of_outputs) {
  Waits waits{.other_pes = std::max(0.0, timing.compute - even_work)};
  const double rest = timing.total - timing.compute;
  if (timing.glb > timing.dram) {
    waits.glb = rest;
  } else {
    waits.output_room = rest * share_of_outputs;
    waits.dram = rest - waits.output_room;
  }
  return waits;
}

}  // namespace

Timing TimeOf(const Traffic& traffic, Count steps, const std::optional<ScheduledCycles>& schedule,
              const Architecture& architecture) {
  const Buffers buffers(architecture);
  const auto pes = static_cast<double>(architecture.pes);
  const double halves = schedule && schedule->figures ? 2 : 1;
  const auto dram_stall = [&](const Fetches& fetches, const BufferSpec& buffer) {
    return StallCycles(fetches, buffer, halves, architecture.dram_latency_cycles,
                       architecture.dram_bytes_per_cycle);
  };
  // Each PE has its share of the GLB's bandwidth, and they stall side by side.
  const auto glb_stall = [&](const Fetches& fetches, const BufferSpec& buffer) {
    return StallCycles(fetches, buffer, halves, architecture.glb_latency_cycles,
                       architecture.glb_bytes_per_cycle / pes) /
           pes;
  };

  Timing timing;
  timing.dram_stall =
      dram_stall(traffic.dram_a, buffers.glb_a) + dram_stall(traffic.dram_b, buffers.glb_b);
  timing.glb_stall =
      glb_stall(traffic.glb_a, buffers.pe_a) + glb_stall(traffic.glb_b, buffers.pe_b);
  const double dram_transfers =
      traffic.CountedDramBytes(architecture.accounting) / architecture.dram_bytes_per_cycle;
  const double glb_transfers =
      (traffic.glb_read_bytes + traffic.merged_bytes) / architecture.glb_bytes_per_cycle;
  timing.compute = Ratio(steps, pes);
  if (schedule) {
    timing.imbalance = Ratio(schedule->compute, timing.compute, 1);
    timing.compute = schedule->compute;
    timing.total = schedule->total + timing.dram_stall;
    timing.figures = schedule->figures;
    timing.half_width = schedule->half_width;
  }
  timing.dram = dram_transfers + timing.dram_stall;
  timing.glb = glb_transfers + timing.glb_stall;
  if (timing.figures) {
    // Such a schedule's total already includes the stalls, of which other work may hide some.
    timing.total = std::max({schedule->total, dram_transfers, glb_transfers, Ratio(steps, pes)});
    timing.dram = std::min(timing.dram + timing.figures->dram_waits, timing.total);
    timing.glb = std::min(timing.glb + timing.figures->glb_waits, timing.total);
    timing.compute = std::min(timing.compute, timing.total);
    timing.dram_stall = std::min(timing.dram_stall, timing.total - dram_transfers);
    timing.glb_stall = std::min(timing.glb_stall, timing.total - glb_transfers);
  }
  if (architecture.accounting != Accounting::kFull) {
    timing.total = timing.dram;
    timing.waits.dram = timing.total;
    return timing;
  }
  const double slowest = std::max({timing.dram, timing.glb, timing.compute});
  timing.total = std::max(timing.total, slowest);
  if (timing.dram < slowest) timing.bottleneck = timing.glb < slowest ? "compute" : "glb";
  timing.waits = schedule && schedule->waits
                     ? *schedule->waits
                     : WaitsBehindTheSlowest(
                           timing, Ratio(steps, pes),
                           Ratio(traffic.z_bytes + traffic.spilled_bytes, traffic.dram_bytes()));
  return timing;
}

}  // namespace tailors::internal
