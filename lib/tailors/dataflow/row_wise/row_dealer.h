#ifndef TAILORS_DATAFLOW_ROW_WISE_ROW_DEALER_H_
#define TAILORS_DATAFLOW_ROW_WISE_ROW_DEALER_H_

#include <array>
#include <queue>
#include <vector>

#include "tailors/base/numbers.h"

namespace tailors::internal::row_wise {

// Deals rows, in order, each to the first PE that is free. Most rows are short, so the PEs that are
// soon free are counted by the cycle in a ring, and only the others are in a heap.
class RowDealer {
 public:
  explicit RowDealer(Count pes) : in_ring_(pes) { free_at_[0] = pes; }

  Count NextStart() const { return now_; }

  // Returns when the row ends. It takes at least a step.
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
  Count in_ring_;
  std::array<Count, kRingCycles> free_at_{};
  std::priority_queue<Count, std::vector<Count>, std::greater<>> later_;
};

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_ROW_DEALER_H_
