#ifndef TAILORS_DATAFLOW_ROW_WISE_SLAB_ROWS_H_
#define TAILORS_DATAFLOW_ROW_WISE_SLAB_ROWS_H_

#include <span>
#include <vector>

#include "tailors/matrix/pattern.h"
#include "tailors/tiling/geometry.h"

namespace tailors::internal::row_wise {

// The rows of A that stream past the tiles of one slab of B, in order. Some may be empty.
struct RowStream {
  Index RowAt(Count place) const {
    return listed != nullptr ? listed[place] : static_cast<Index>(place);
  }
  std::span<const Index> Ks(Count first, Count last) const {
    return {ks + offsets[first], ks + offsets[last]};
  }

  Count size = 0;
  const Index* listed = nullptr;   // Null if they are all of A's rows.
  const Count* offsets = nullptr;  // Into `ks`: for each row, and then for the end.
  const Index* ks = nullptr;
};

// A's rows, slab by slab.
class SlabRows {
 public:
  // `a` must outlive it. Only the slabs that are `wanted` may be asked for.
  SlabRows(const Pattern& a, const Axis& k, const std::vector<bool>& wanted);

  RowStream Of(Index slab) const;

 private:
  const Pattern& a_;
  std::vector<Count> first_row_;  // By slab. Empty if there is one, and then so are the rest.
  Buffer<Index> rows_;
  Buffer<Count> offsets_;
  Buffer<Index> ks_;
};

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_SLAB_ROWS_H_
