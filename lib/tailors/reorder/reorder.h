// Renumbers a workload. That changes its tiles and a cache's misses, but neither its multiplies nor
// its number of outputs.
#ifndef TAILORS_REORDER_REORDER_H_
#define TAILORS_REORDER_REORDER_H_

#include "tailors/matrix/workload.h"
#include "tailors/reorder/order.h"

namespace tailors::internal {

// All that an order depends on, beside the workload.
struct ReorderRequest {
  // The request with 0 for whatever `method` does not use, so that equal orders have equal
  // requests. `capacity` is the GLB's room for B, in nonzeros.
  static ReorderRequest For(const Workload& workload, Reorder method, uint64_t seed, Count capacity,
                            Count budget);

  Reorder method = Reorder::kNone;
  uint64_t seed = 0;
  Count window = 0;
  Count budget = 0;

  friend auto operator<=>(const ReorderRequest&, const ReorderRequest&) = default;
};

// The order that `request` asks for. Under Reorder::kNone, the rows stay as they are.
RowOrder FindOrder(const Workload& workload, const ReorderRequest& request);

Workload Reordered(const Workload& workload, const RowOrder& order);

}  // namespace tailors::internal

#endif  // TAILORS_REORDER_REORDER_H_
