#include "tailors/dataflow/row_wise/slab_rows.h"

#include <numeric>

namespace tailors::internal::row_wise {

SlabRows::SlabRows(const Pattern& a, const Axis& k) : a_(a) {
  if (k.tiles() <= 1) return;
  const auto for_each_piece = [&](auto visit) {
    for (Index m = 0; m < a.rows(); ++m) {
      const std::span<const Index> ks = a.Row(m);
      for (Index first = 0, last = 0; first < ks.size(); first = last) {
        const Index slab = k.EvenTileOf(ks[first]);
        while (last < ks.size() && k.EvenTileOf(ks[last]) == slab) ++last;
        visit(slab, Piece{m, first, last - first});
      }
    }
  };
  first_piece_.resize(size_t{k.tiles()} + 1);
  for_each_piece([&](Index slab, Piece /*piece*/) { ++first_piece_[slab + 1]; });
  std::partial_sum(first_piece_.begin(), first_piece_.end(), first_piece_.begin());
  pieces_.resize(first_piece_.back());
  std::vector<Count> next = first_piece_;
  for_each_piece([&](Index slab, Piece piece) { pieces_[next[slab]++] = piece; });
}

}  // namespace tailors::internal::row_wise
