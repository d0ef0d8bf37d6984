// Lengthens the time of a gang or a stay where its transfers compete.
//
// The time is cut into between 64 and 128 equal slices, and each demand is divided among the slices
// that it overlaps. Each slice then lasts as long as the GLB's port and the FIFO regions need for
// it. DRAM may carry a backlog into the next slice, up to what the GLB has room to buffer; beyond
// that it lengthens the slice too.
#include "tailors/model/timeline.h"

#include <algorithm>
#include <utility>

#include "tailors/base/numbers.h"

namespace tailors::internal {
namespace {

// The waits in a slice of this `length`, before it is stretched. A PE that has no job waits for
// those that have, as in simulator/pe_ledger.h.
Waits WaitsIn(const Demand& demand, double length, double pes) {
  // Work that awaits data may not have been given a PE yet, so there can be more of it than PEs.
  const double awaiting = demand.awaiting_dram + demand.awaiting_glb;
  const double on_pes =
      std::clamp(Ratio(pes * length - demand.working - demand.awaiting_room, awaiting), 0.0, 1.0);
  const double with_jobs = demand.working + demand.awaiting_room + on_pes * awaiting;
  if (with_jobs < 1e-6 * length)
    return demand.reads > demand.glb ? Waits{.dram = length} : Waits{.glb = length};
  const double each = length / with_jobs;
  return {.dram = each * on_pes * demand.awaiting_dram,
          .glb = each * on_pes * demand.awaiting_glb,
          .other_pes = std::max(0.0, (each - 1 / pes) * demand.working),
          .output_room = each * demand.awaiting_room};
}

}  // namespace

void Timeline::SumRates() {
  Demand rate;
  for (size_t slice = 0; slice < kSlices; ++slice) {
    rate.Add(std::exchange(rate_change_[slice], {}), 1);
    within_[slice].Add(rate, 1);
  }
}

// Joins the slices in pairs, so that they cover twice the time.
void Timeline::Coarsen() {
  SumRates();
  for (size_t slice = 1; slice < kSlices; ++slice)
    within_[slice / 2].Add(std::exchange(within_[slice], {}), 1);
  slices_per_cycle_ /= 2;
}

void Timeline::End(double end) {
  Add(end, end, {});
  SumRates();
  end_ = end;
}

Timeline::Stretched Timeline::Stretch(double slack, double pes, Half half, double prefetch) const {
  Stretched result;
  double backlog = 0;
  for (size_t slice = 0; static_cast<double>(slice) <= end_ * slices_per_cycle_; ++slice) {
    Demand demand = within_[slice];
    demand.outputs += NoiseIn(half, demand.output_noise);
    const double base =
        std::min(1.0, end_ * slices_per_cycle_ - static_cast<double>(slice)) / slices_per_cycle_;
    const double for_glb = std::max(base, demand.glb);
    const double for_reads = std::max({base, demand.reads, demand.paced_a, demand.paced_b});
    const double due = demand.reads + backlog + demand.outputs;
    const double length = std::max({for_glb, for_reads, due - slack});
    backlog = std::max(0.0, due - length);
    result.cycles += length;
    if (prefetch > 0) {
      prefetch -= std::max(0.0, length - due);
      result.prefetched = result.cycles + prefetch;
    }
    result.total.Add(demand, 1);
    if (half != Half::kBoth) continue;
    if (base > 0) result.waits += WaitsIn(demand, base, pes);
    (for_glb > for_reads ? result.waits.glb : result.waits.dram) +=
        std::max(for_glb, for_reads) - base;
    result.waits.output_room += length - std::max(for_glb, for_reads);
  }
  result.cycles += backlog;
  result.waits.output_room += backlog;
  return result;
}

}  // namespace tailors::internal
