#include "tailors/dataflow/row_wise/check/simulated_stays.h"

#include <algorithm>

namespace tailors::internal::row_wise {

SimulatedStays::SimulatedStays(const Operand& a, const Operand& b, Extents whole, Extents tile) {
  for (const Element& x : a) a_slabs_[x.k / tile.k].push_back(x);
  std::map<std::pair<Index, Index>, Operand> b_tiles;
  for (const Element& y : b) b_tiles[{y.row / tile.n, y.k / tile.k}].push_back(y);
  for (auto& [place, elements] : b_tiles) {
    const auto [n1, k1] = place;
    if (!a_slabs_.contains(k1)) continue;
    std::ranges::stable_sort(elements, {}, &Element::k);
    stays_.push_back({n1, std::min(tile.k, whole.k - k1 * tile.k),
                      std::min(tile.n, whole.n - n1 * tile.n), std::move(elements), a_slabs_[k1]});
  }
}

Span SimulatedStays::Stay::RowOfB(Index k) const {
  const auto first = std::ranges::lower_bound(b, k, {}, &Element::k);
  const auto last = std::ranges::upper_bound(b, k, {}, &Element::k);
  return {static_cast<Index>(first - b.begin()), static_cast<Index>(last - b.begin())};
}

std::vector<Count> SimulatedStays::Stay::Reads() const {
  std::vector<Count> reads(b.size());
  for (const Element& x : a) {
    const Span row = RowOfB(x.k);
    if (row.size() > 0) ++reads[row.begin];
  }
  for (size_t i = 1; i < b.size(); ++i) {
    if (b[i].k == b[i - 1].k) reads[i] = reads[i - 1];
  }
  return reads;
}

std::vector<std::span<const Element>> SimulatedStays::Stay::RowsOfA() const {
  std::vector<std::span<const Element>> rows;
  for (size_t first = 0, last = 0; first < a.size(); first = last) {
    while (last < a.size() && a[last].row == a[first].row) ++last;
    rows.push_back(a.subspan(first, last - first));
  }
  return rows;
}

}  // namespace tailors::internal::row_wise
