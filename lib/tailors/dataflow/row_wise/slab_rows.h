#ifndef TAILORS_DATAFLOW_ROW_WISE_SLAB_ROWS_H_
#define TAILORS_DATAFLOW_ROW_WISE_SLAB_ROWS_H_

#include <span>
#include <vector>

#include "tailors/matrix/pattern.h"
#include "tailors/tiling/geometry.h"

namespace tailors::internal::row_wise {

// The rows of A that stream past the tiles of one slab of B, in order. Some may be empty.
struct RowStream {
  // The number m of the row at `place` in the stream.
  Index RowAt(Count place) const {
    return listed != nullptr ? listed[place] : static_cast<Index>(place);
  }
  // The columns k of all nonzeros in the rows at the places [first, last).
  std::span<const Index> Ks(Count first, Count last) const {
    return {ks + offsets[first], ks + offsets[last]};
  }

  Count size = 0;                  // The number of rows.
  const Index* listed = nullptr;   // Each row's m. Null if the stream has every row of A.
  const Count* offsets = nullptr;  // Where each row starts in `ks`, and then the end.
  const Index* ks = nullptr;
};

// A's nonzeros regrouped by slab, so that the rows of one slab can be streamed without searching.
class SlabRows {
 public:
  // `a` must outlive this object, and `k` cuts it into slabs. Of() may be called only for the slabs
  // that are `wanted`.
  SlabRows(const Pattern& a, const Axis& k, const std::vector<bool>& wanted);

  RowStream Of(Index slab) const;

 private:
  const Pattern& a_;
  // Where each slab starts in `rows_` and `offsets_`. With a single slab `a_` serves as it is, and
  // all four arrays are empty.
  std::vector<Count> first_row_;
  Buffer<Index> rows_;
  Buffer<Count> offsets_;
  Buffer<Index> ks_;
};

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_SLAB_ROWS_H_
