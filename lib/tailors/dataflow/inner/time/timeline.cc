// Lengthens a gang's time where its transfers compete.
//
// The time is cut into 64 equal slices, and each demand is divided among the slices that it
// overlaps. Each slice then lasts as long as the GLB's port and the FIFO regions need for it. DRAM
// may carry a backlog into the next slice, up to what the GLB has room to buffer; beyond that it
// lengthens the slice too.
#include "tailors/dataflow/inner/time/timeline.h"

#include <algorithm>
#include <array>

namespace tailors::internal::inner {
namespace {

constexpr size_t kSlices = 64;

void Accumulate(const Demand& demand, double share, Demand& sum) {
  sum.glb += demand.glb * share;
  sum.reads += demand.reads * share;
  sum.paced_a += demand.paced_a * share;
  sum.paced_b += demand.paced_b * share;
  sum.outputs += demand.outputs * share;
}

}  // namespace

double Timeline::Stretched(double end, double slack) const {
  // A span's demand on its first and last slices goes in `within`. For the whole slices between
  // them, `rate_change` records only where its rate begins and ends.
  std::array<Demand, kSlices + 1> within{};
  std::array<Demand, kSlices + 2> rate_change{};
  const double slices_per_cycle = end > 0 ? kSlices / end : 0;
  for (const Spread& span : spans_) {
    const double from = std::min<double>(span.start * slices_per_cycle, kSlices);
    const double to = std::min<double>(span.end * slices_per_cycle, kSlices);
    const auto first = static_cast<size_t>(from);
    const auto last = static_cast<size_t>(to);
    if (first == last) {
      Accumulate(span.demand, 1, within[std::min(first, kSlices - 1)]);
      continue;
    }
    const double rate = 1 / (to - from);
    Accumulate(span.demand, rate * (static_cast<double>(first + 1) - from), within[first]);
    Accumulate(span.demand, rate * (to - static_cast<double>(last)), within[last]);
    if (last == first + 1) continue;
    Accumulate(span.demand, rate, rate_change[first + 1]);
    Accumulate(span.demand, -rate, rate_change[last]);
  }

  double time = 0;
  double backlog = 0;
  Demand rate;
  for (size_t slice = 0; slice < kSlices; ++slice) {
    Accumulate(rate_change[slice], 1, rate);
    Demand demand = within[slice];
    Accumulate(rate, 1, demand);
    const double due = demand.reads + backlog + demand.outputs;
    const double length =
        std::max({end / kSlices, demand.glb, demand.paced_a, demand.paced_b, due - slack});
    backlog = std::max(0.0, due - length);
    time += length;
  }
  return time + backlog;
}

Demand Timeline::Total() const {
  Demand total;
  for (const Spread& span : spans_) Accumulate(span.demand, 1, total);
  return total;
}

}  // namespace tailors::internal::inner
