#ifndef TAILORS_DATAFLOW_ROW_WISE_REUSE_METER_H_
#define TAILORS_DATAFLOW_ROW_WISE_REUSE_METER_H_

#include <vector>

#include "tailors/base/numbers.h"

namespace tailors::internal::row_wise {

// Measures the reuse distance of each read of a row: how many nonzeros a least-recently-used cache
// must hold for the read to hit. That is the nonzeros of the row itself, and of the distinct rows
// read since its last read. One pass thus gives the misses at every capacity (Mattson et al.,
// 1970).
//
// Reads are numbered by time. A Fenwick tree holds each row's nonzeros at the time of the row's
// last read, so a distance is the sum of the tree from that time on.
class ReuseMeter {
 public:
  static constexpr Count kFirstRead = 0;

  explicit ReuseMeter(size_t rows)
      : time_of_(rows, kNever), slots_(2 * rows + 64), tree_(slots_.size() + 1) {}

  // Records a read of `row`, and returns its reuse distance, or kFirstRead.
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

  // Drops the times of reads that a later read of the same row has replaced, and renumbers the
  // rest. So the tree's size follows the rows of the tile, and not the number of reads.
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

  std::vector<size_t> time_of_;  // For each row, the time of its last read.
  std::vector<Slot> slots_;      // By time. A replaced read has 0 nonzeros.
  std::vector<uint32_t> tree_;   // A tile has fewer than 2³² nonzeros.
  size_t now_ = 0;
  uint32_t total_ = 0;
};

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_REUSE_METER_H_
