#ifndef TAILORS_PRODUCT_MULTIPLY_DRAWER_H_
#define TAILORS_PRODUCT_MULTIPLY_DRAWER_H_

#include <span>
#include <vector>

#include "tailors/product/row_sizes.h"

namespace tailors::internal {

// A sampled multiply, of A(row, k) by B(k, column), that is the first to reach its output: no
// smaller k adds to Z(row, column).
struct DrawnOutput {
  Index row = 0;
  Index k = 0;
  Index column = 0;
  Index draw = 0;  // Its index among the numbers that were passed to FirstAmong().
};

// The tables that find a multiply from its number. Multiplies are numbered from 0 in order of row,
// then of k, then of column.
struct MultiplyNumbers {
  // Element i is the number of multiplies before row i of A. The last element is the total.
  std::span<const Count> before;
  const RowSizes* sizes = nullptr;
};

// Turns a sample of multiplies into a sample of outputs, without computing any row of Z. Exactly
// one multiply is the first to reach each output, so the first multiplies in a uniform sample of
// multiplies are a uniform sample of the outputs. B must be sparse. Each thread needs its own.
class MultiplyDrawer {
 public:
  // K is cut into ranges of `k_extent`, and a multiply counts as first if it is the first in its
  // own range, so that each range's partial outputs are sampled. With an extent of K or more, the
  // outputs are those of Z.
  MultiplyDrawer(const Workload& workload, MultiplyNumbers numbers, Index k_extent);

  // Of the multiplies with these `numbers`, which must be sorted, returns those that are the first
  // to reach their outputs. The result is valid until the next call.
  std::span<const DrawnOutput> FirstAmong(std::span<const Count> numbers);

  // The multiply of one of the numbers in the last call of FirstAmong(), whether first or not.
  DrawnOutput MultiplyOf(Index draw) const {
    return {located_[draw].row, located_[draw].k, located_[draw].column, draw};
  }

  // What the last call of FirstAmong() cost, in steps of about a nanosecond.
  Count steps() const { return steps_; }

 private:
  // A multiply whose coordinates are being looked up.
  struct Located {
    Index row = 0;
    Index place = 0;  // The index of k among the nonzeros of A's row.
    Index k = 0;
    Index earlier = 0;  // How many nonzeros of the row come before k in the same range of K.
    // Where B(k, column) is stored. FindPlaces() sets it to the distance from the end of row k, and
    // FindColumns() turns that into an index among all of B's nonzeros.
    Count in_b = 0;
    std::span<const Index> column_ks{};  // The k coordinates of B's column.
    Index column = 0;
  };

  // The first k of the range of K that holds `k`.
  Index ExtentOf(Index k) const { return by_extent_(k) * k_extent_; }
  void FindPlaces(std::span<const Count> numbers);
  void FindColumns();
  void SkipEarlierExtents();
  static void Prefetch(const Located& multiply);
  bool IsFirst(const Located& multiply);
  void Mark(std::span<const Index> ks);

  const Pattern& a_;
  const Pattern& b_;
  const Pattern& b_by_k_;
  std::span<const Count> before_;
  const RowSizes& sizes_;
  Index k_extent_;
  Divider by_extent_;
  std::vector<Located> located_;
  std::vector<DrawnOutput> first_;
  std::vector<uint64_t> in_row_;   // A bitmap over K, with the bits of `marked_` set.
  std::span<const Index> marked_;  // The first few nonzeros of one row of A.
  Count steps_ = 0;
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_MULTIPLY_DRAWER_H_
