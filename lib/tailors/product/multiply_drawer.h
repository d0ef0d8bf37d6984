#ifndef TAILORS_PRODUCT_MULTIPLY_DRAWER_H_
#define TAILORS_PRODUCT_MULTIPLY_DRAWER_H_

#include <span>
#include <vector>

#include "tailors/product/row_sizes.h"

namespace tailors::internal {

// A multiply that is the first to reach its output.
struct DrawnOutput {
  Index row = 0;
  Index k = 0;
  Index column = 0;
  Index draw = 0;  // Its place among the multiplies that were looked at.
};

// The tables that find a multiply by its number.
struct MultiplyNumbers {
  std::span<const Count>
      before;  // For each row of A, and then for the end: the multiplies before it.
  const RowSizes* sizes = nullptr;
};

// Looks at single multiplies of a product with a sparse B. They are numbered by row, then by k,
// then by column. Just one multiply is the first to reach each output, so a uniform sample of
// multiplies holds a uniform sample of the outputs, and no row of Z has to be worked out. Each
// thread needs its own.
class MultiplyDrawer {
 public:
  // Outputs begin afresh after every `k_extent` of k.
  MultiplyDrawer(const Workload& workload, MultiplyNumbers numbers, Index k_extent);

  // Of the multiplies with these rising `numbers`, those that are first. It lasts until the next
  // call.
  std::span<const DrawnOutput> FirstAmong(std::span<const Count> numbers);

  // What the last call cost, in steps of about a nanosecond.
  Count steps() const { return steps_; }

 private:
  struct Located {
    Index row = 0;
    Index place = 0;  // Of k, in the row.
    Index k = 0;
    Index earlier = 0;  // The nonzeros of the row that are before k, in its extent.
    // The place of (k, column): from the end of its row of B, and then among all B's nonzeros.
    Count in_b = 0;
    std::span<const Index> column_ks{};
    Index column = 0;
  };

  // The first k of the extent that has `k`.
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
  std::vector<uint64_t> in_row_;   // A bit for each k.
  std::span<const Index> marked_;  // Those that are set: the beginning of one row.
  Count steps_ = 0;
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_MULTIPLY_DRAWER_H_
