#ifndef TAILORS_DATAFLOW_ROW_WISE_REFETCHES_H_
#define TAILORS_DATAFLOW_ROW_WISE_REFETCHES_H_

#include "tailors/dataflow/row_wise/tiles_of_b.h"

namespace tailors::internal::row_wise {

// What the machine's cache fetches again in the stay of `tile`, which must have its `ks`. `reads`
// are the columns of A's nonzeros in its slab, in order, among which the slab's first k is numbered
// `first_k`.
Refetches RefetchesInOrder(const TileOfB& tile, std::span<const Index> reads, Index first_k,
                           const Architecture& machine);

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_REFETCHES_H_
