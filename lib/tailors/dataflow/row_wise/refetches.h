#ifndef TAILORS_DATAFLOW_ROW_WISE_REFETCHES_H_
#define TAILORS_DATAFLOW_ROW_WISE_REFETCHES_H_

#include "tailors/dataflow/row_wise/tiles_of_b.h"

namespace tailors::internal::row_wise {

// Is given the gathers of a stay in order, some at a time. Each is a place in TileOfB::rows.
using TakeGathers = absl::FunctionRef<void(std::span<const Index>)>;

// Finds the gathers from `tile`, which must have its `ks`. `reads` are the columns of A's nonzeros
// in its slab, in order, among which the slab's first k is numbered `first_k`.
void ForEachGatherAmong(std::span<const Index> reads, Index first_k, const TileOfB& tile,
                        TakeGathers take);

// What the machine's cache fetches again in the stay of `tile`, which must have its `ks`.
Refetches RefetchesInOrder(const TileOfB& tile,
                           absl::FunctionRef<void(TakeGathers)> for_each_gather,
                           const Architecture& machine);

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_REFETCHES_H_
