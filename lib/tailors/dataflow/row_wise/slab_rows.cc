// Regroups A's nonzeros by slab with a counting sort: one pass counts each slab's rows and
// nonzeros, and a second puts them in place.

#include "tailors/dataflow/row_wise/slab_rows.h"

#include <numeric>

namespace tailors::internal::row_wise {

SlabRows::SlabRows(const Pattern& a, const Axis& k, const std::vector<bool>& wanted) : a_(a) {
  if (k.tiles() <= 1) return;
  // Calls visit(slab, m, k, begins_row) for each nonzero in a wanted slab. `begins_row` says
  // whether it is the first nonzero of row m within that slab.
  const auto for_each_nonzero = [&](auto visit) {
    Index m = 0;
    Count end = 0;  // Where row m ends.
    Index previous = kMaxIndex;
    for (Count i = 0, count = a.nonzeros(); i < count; ++i) {
      const Index slab = k.EvenTileOf(a.indices()[i]);
      if (!wanted[slab]) continue;
      if (i >= end) {
        while (a.offsets()[m + 1] <= i) ++m;
        end = a.offsets()[m + 1];
        previous = kMaxIndex;
      }
      visit(slab, m, a.indices()[i], std::exchange(previous, slab) != slab);
    }
  };
  first_row_.resize(size_t{k.tiles()} + 1);
  std::vector<Count> next_k(first_row_.size());
  for_each_nonzero([&](Index slab, Index /*m*/, Index /*k*/, bool begins_row) {
    first_row_[slab + 1] += begins_row ? 1U : 0U;
    ++next_k[slab + 1];
  });
  std::partial_sum(first_row_.begin(), first_row_.end(), first_row_.begin());
  std::partial_sum(next_k.begin(), next_k.end(), next_k.begin());
  rows_.resize(first_row_.back());
  offsets_.resize(first_row_.back() + 1);
  offsets_[0] = 0;
  ks_.resize(next_k.back());
  std::vector<Count> next_row = first_row_;
  for_each_nonzero([&](Index slab, Index m, Index column, bool begins_row) {
    const Count row_end = next_row[slab] += begins_row ? 1U : 0U;
    rows_[row_end - 1] = m;
    ks_[next_k[slab]] = column;
    offsets_[row_end] = ++next_k[slab];
  });
}

RowStream SlabRows::Of(Index slab) const {
  if (first_row_.empty()) return {a_.rows(), nullptr, a_.offsets(), a_.indices()};
  const Count first = first_row_[slab];
  return {first_row_[slab + 1] - first, rows_.data() + first, offsets_.data() + first, ks_.data()};
}

}  // namespace tailors::internal::row_wise
