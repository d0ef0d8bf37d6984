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
    stays_.push_back({n1, k1 * tile.k, std::min(tile.k, whole.k - k1 * tile.k),
                      std::min(tile.n, whole.n - n1 * tile.n), std::move(elements), a_slabs_[k1]});
  }
}

std::vector<Index> SimulatedStays::Stay::Ks() const {
  std::vector<Index> ks(a.size());
  std::ranges::transform(a, ks.begin(), &Element::k);
  return ks;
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
