#ifndef TAILORS_DATAFLOW_GATHERING_TIMED_POOL_H_
#define TAILORS_DATAFLOW_GATHERING_TIMED_POOL_H_

#include <algorithm>
#include <array>
#include <queue>
#include <utility>
#include <vector>

#include "tailors/base/numbers.h"

namespace tailors::internal {

// A pool counts whole cycles, so its users round their times. The amount must not be negative.
inline Count RoundedDown(double amount) {
  return static_cast<Count>(static_cast<int64_t>(std::min(amount, 0x1p61)));
}
inline Count RoundedToNearest(double amount) { return RoundedDown(amount + 0.5); }

// Something that rows of A take in order and give back later: the PEs, or the room in their
// buffers.
//
// Only how much comes back in each cycle matters. Most rows are short, so a ring of counters holds
// that for the next kRingCycles cycles. Only the rest goes into a heap, which is slower.
class TimedPool {
 public:
  explicit TimedPool(Count size) : free_(size) {}

  // The cycle at which the last row took its part.
  Count now() const { return now_; }

  // Lets time pass until `amount` is free, but not beyond the cycle `limit`. Returns whether it is.
  bool WaitFor(Count amount, Count limit) {
    while (free_ < amount) {
      const Count next = in_ring_ > 0 ? now_ + 1 : later_.empty() ? kSaturated : later_.top().first;
      if (next > limit) return false;
      now_ = next;
      const Count back = std::exchange(ring_[now_ % kRingCycles], 0);
      in_ring_ -= back;
      free_ += back;
      for (; !later_.empty() && later_.top().first == now_; later_.pop())
        free_ += later_.top().second;
    }
    return true;
  }

  // Takes `amount` as soon as so much is free, and returns that cycle. Enough must have been given
  // back.
  Count Take(Count amount) {
    WaitFor(amount, kSaturated - 1);
    free_ -= amount;
    return now_;
  }

  // `cycle` must be after now().
  void Give(Count amount, Count cycle) {
    // A small heap is quicker than a walk along a nearly empty ring.
    if (cycle - now_ >= kRingCycles || (in_ring_ == 0 && later_.size() < kSmallHeap))
      return later_.emplace(cycle, amount);
    ring_[cycle % kRingCycles] += amount;
    in_ring_ += amount;
  }

 private:
  static constexpr Count kRingCycles = 1024;
  static constexpr size_t kSmallHeap = 8;

  using Return = std::pair<Count, Count>;  // A cycle, and what comes back in it.

  Count now_ = 0;
  Count free_;
  Count in_ring_ = 0;
  std::array<Count, kRingCycles> ring_{};
  std::priority_queue<Return, std::vector<Return>, std::greater<>> later_;
};

}  // namespace tailors::internal

#endif  // TAILORS_DATAFLOW_GATHERING_TIMED_POOL_H_
