#ifndef TAILORS_DATAFLOW_ROW_WISE_SLAB_ROWS_H_
#define TAILORS_DATAFLOW_ROW_WISE_SLAB_ROWS_H_

#include <span>
#include <vector>

#include "tailors/matrix/pattern.h"
#include "tailors/tiling/geometry.h"

namespace tailors::internal::row_wise {

// A's rows, slab by slab, in the order in which they stream past a tile of B.
class SlabRows {
 public:
  // `a` must outlive it.
  SlabRows(const Pattern& a, const Axis& k);

  // Calls visit(m, its k coordinates in the slab) for the rows that have any.
  template <typename Visit>
  void ForEach(Index slab, Visit visit) const {
    if (first_piece_.empty()) {
      for (Index m = 0; m < a_.rows(); ++m) {
        if (!a_.Row(m).empty()) visit(m, a_.Row(m));
      }
      return;
    }
    for (Count i = first_piece_[slab]; i < first_piece_[slab + 1]; ++i)
      visit(pieces_[i].m, a_.Row(pieces_[i].m).subspan(pieces_[i].first, pieces_[i].size));
  }

 private:
  struct Piece {
    Index m;
    Index first;
    Index size;
  };

  const Pattern& a_;
  std::vector<Count> first_piece_;  // Empty if there is one slab.
  Buffer<Piece> pieces_;
};

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_SLAB_ROWS_H_
