#ifndef TAILORS_DATAFLOW_ROW_WISE_REUSE_METER_H_
#define TAILORS_DATAFLOW_ROW_WISE_REUSE_METER_H_

#include <vector>

#include "tailors/base/numbers.h"

namespace tailors::internal::row_wise {

// How many nonzeros a cache must hold for each read of a row to hit: those of the row, and of the
// distinct rows read since its last read. One pass thus gives the misses at every capacity (Mattson
// et al., 1970). Each row's nonzeros stand at the time of its last read, in a Fenwick tree.
class ReuseMeter {
 public:
  static constexpr Count kFirstRead = 0;

  explicit ReuseMeter(size_t rows)
      : time_of_(rows, kNever), slots_(2 * rows + 64), tree_(slots_.size() + 1) {}

  Count Read(Index row, uint32_t nonzeros) {
    if (now_ == slots_.size()) Compact();
    Count distance = kFirstRead;
    if (const size_t last = time_of_[row]; last == kNever) {
      total_ += nonzeros;
    } else {
      distance = total_ - Before(last);
      if (last + 1 == now_) return distance;
      Add(last, -nonzeros);
      slots_[last].nonzeros = 0;
    }
    time_of_[row] = now_;
    slots_[now_] = {row, nonzeros};
    Add(now_++, nonzeros);
    return distance;
  }

 private:
  static constexpr size_t kNever = ~size_t{0};

  struct Slot {
    Index row = 0;
    uint32_t nonzeros = 0;
  };

  static size_t LowestBit(size_t i) { return i & (~i + 1); }

  void Add(size_t time, uint32_t amount) {
    for (size_t i = time + 1; i < tree_.size(); i += LowestBit(i)) tree_[i] += amount;
  }

  uint32_t Before(size_t time) const {
    uint32_t sum = 0;
    for (size_t i = time; i > 0; i -= LowestBit(i)) sum += tree_[i];
    return sum;
  }

  // Renumbers the times, so that the tree stays as small as the tile.
  void Compact() {
    const size_t size = slots_.size();
    std::erase_if(slots_, [](const Slot& slot) { return slot.nonzeros == 0; });
    for (now_ = 0; now_ < slots_.size(); ++now_) time_of_[slots_[now_].row] = now_;
    slots_.resize(size);
    for (size_t i = 1; i <= size; ++i) tree_[i] = slots_[i - 1].nonzeros;
    for (size_t i = 1; i <= size; ++i) {
      if (i + LowestBit(i) <= size) tree_[i + LowestBit(i)] += tree_[i];
    }
  }

  std::vector<size_t> time_of_;
  std::vector<Slot> slots_;
  std::vector<uint32_t> tree_;  // A tile has fewer than 2³² nonzeros.
  size_t now_ = 0;
  uint32_t total_ = 0;
};

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_REUSE_METER_H_
