#ifndef TAILORS_DATAFLOW_ROW_WISE_ROW_DEALER_H_
#define TAILORS_DATAFLOW_ROW_WISE_ROW_DEALER_H_

#include <array>
#include <queue>
#include <vector>

#include "tailors/base/numbers.h"

namespace tailors::internal::row_wise {

// Deals rows of A, in order, each to the first PE that is free, and keeps the time.
//
// Only the cycle at which each PE becomes free matters, and not which PE it is. Most rows are
// short, so a ring of counters holds how many PEs become free in each of the next kRingCycles
// cycles. Only the PEs that take a longer row go into a heap, which is slower.
class RowDealer {
 public:
  explicit RowDealer(Count pes) : in_ring_(pes) { free_at_[0] = pes; }

  // The cycle at which the next row will start.
  Count NextStart() const { return now_; }

  // Deals a row that takes `steps` cycles, at least 1. Returns the cycle at which the row ends.
  Count Deal(Count steps) {
    const Count end = now_ + steps;
    if (steps < kRingCycles) {
      ++free_at_[end % kRingCycles];
    } else {
      later_.push(end);
      --in_ring_;
    }
    --free_at_[now_ % kRingCycles];
    while (free_at_[now_ % kRingCycles] == 0) {
      now_ = in_ring_ == 0 ? later_.top() : now_ + 1;
      for (; !later_.empty() && later_.top() == now_; later_.pop()) {
        ++free_at_[now_ % kRingCycles];
        ++in_ring_;
      }
    }
    return end;
  }

 private:
  static constexpr Count kRingCycles = 512;

  Count now_ = 0;
  Count in_ring_;  // The PEs that are counted in `free_at_`. The others are in `later_`.
  std::array<Count, kRingCycles> free_at_{};
  std::priority_queue<Count, std::vector<Count>, std::greater<>> later_;
};

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_ROW_DEALER_H_
