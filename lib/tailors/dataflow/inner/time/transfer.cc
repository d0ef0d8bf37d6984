#include "tailors/dataflow/inner/time/transfer.h"

#include <algorithm>
#include <cmath>

namespace tailors::internal::inner {

// A tail is fetched in refills of half a window. The first two are asked for while the PE works on
// the head, and each half is asked for again once it has been used. A *round* is one refill of each
// half. It lasts as long as one half's round trip and use, or as long as the PE or the transfers
// need for both halves, whichever is more.
TailStream::TailStream(const Transfer& tail, double window, const Architecture& architecture) {
  if (tail.nonzeros <= 0) return;
  halves_ = std::min(2.0, window);
  const double half = std::floor(window / halves_);
  refills_ = std::ceil(tail.nonzeros / half);
  rounds_ = std::ceil(refills_ / halves_);
  const double rounds_from_dram = std::min(rounds_, std::ceil(tail.bumped / half / halves_));
  trip_ = architecture.glb_latency_cycles + (tail.glb + tail.dram) / refills_ +
          architecture.dram_latency_cycles * rounds_from_dram / rounds_;
  transfers_ = std::max(tail.glb, tail.paced);
}

double TailStream::TimeWith(double on_head, double on_tail) const {
  if (refills_ == 0) return on_head + on_tail;
  const double use = on_tail / refills_;
  const double round = std::max(trip_ + use, halves_ * std::max(on_tail, transfers_) / refills_);
  return std::max(on_head, trip_) + (rounds_ - 1) * round +
         (refills_ - (rounds_ - 1) * halves_) * use;
}

}  // namespace tailors::internal::inner
