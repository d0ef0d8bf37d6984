#include "tailors/dataflow/inner/time/transfer.h"

#include <algorithm>
#include <cmath>

namespace tailors::internal::inner {

// A tail comes half a window at a time. Each half is asked for again once it has been used, and the
// first two while the PE works on the head. A round is one turn of both halves.
double TimeWithTail(double on_head, double on_tail, const Transfer& tail, double window,
                    const Architecture& architecture) {
  if (tail.nonzeros <= 0) return on_head + on_tail;
  const double halves = std::min(2.0, window);
  const double half = std::floor(window / halves);
  const double refills = std::ceil(tail.nonzeros / half);
  const double rounds = std::ceil(refills / halves);
  const double rounds_from_dram = std::min(rounds, std::ceil(tail.bumped / half / halves));
  const double trip = architecture.glb_latency_cycles + (tail.glb + tail.dram) / refills +
                      architecture.dram_latency_cycles * rounds_from_dram / rounds;
  const double use = on_tail / refills;
  const double round =
      std::max(trip + use, halves * std::max({on_tail, tail.glb, tail.paced}) / refills);
  return std::max(on_head, trip) + (rounds - 1) * round + (refills - (rounds - 1) * halves) * use;
}

}  // namespace tailors::internal::inner
