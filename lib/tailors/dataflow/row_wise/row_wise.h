// Gustavson's dataflow:
//
//   for n1, k1:                          B's GLB tile stays, stored row by row
//     for m:                             a row of A streams past, to the first PE that is free
//       for each nonzero (m, k) in k1:   row k of B's tile is gathered, and merged into row m of Z
//
// It runs on the machine of gathering/rules.h. A stay begins when the resident part of B's tile is
// in the GLB, and ends when its last output has been written. Meanwhile DRAM, when it is idle,
// fetches the next tile into the room left. A row of A that has more nonzeros in the slab than
// `merge.ways` is merged in rounds (product/merge_tree.h), whose results wait in the GLB.
//
// Only the extents K1 and N1 of B's GLB tile are chosen. In a trace, a GLB tile of A is a whole
// slab and a PE tile is one of its rows, and B's tiles are the same at both levels.

#ifndef TAILORS_DATAFLOW_ROW_WISE_ROW_WISE_H_
#define TAILORS_DATAFLOW_ROW_WISE_ROW_WISE_H_

#include "tailors/dataflow/dataflow.h"

namespace tailors::internal::row_wise {

const Dataflow& RowWise();

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_ROW_WISE_H_
