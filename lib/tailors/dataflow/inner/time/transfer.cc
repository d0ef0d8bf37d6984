#include "tailors/dataflow/inner/time/transfer.h"

#include <algorithm>
#include <cmath>

namespace tailors::internal::inner {

// A tail is fetched in refills of half a window. The first two are asked for while the PE works on
// the head, and each half is asked for again once it has been used. A *round* is one refill of each
// half. It lasts as long as one half's round trip and use, or as long as the PE or the transfers
// need for both halves, whichever is more.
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
