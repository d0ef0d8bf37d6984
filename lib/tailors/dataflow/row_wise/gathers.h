#ifndef TAILORS_DATAFLOW_ROW_WISE_GATHERS_H_
#define TAILORS_DATAFLOW_ROW_WISE_GATHERS_H_

#include "tailors/dataflow/row_wise/counts.h"
#include "tailors/matrix/workload.h"

namespace tailors::internal::row_wise {

// Counts how often each row of each tile of B is read. If `with_reuses`, also finds the reuse
// distances that an LRU cache needs, which takes a pass over A's slab for every tile of B. If
// `with_order`, also keeps the order of the reads.
Gathers CountGathers(const Workload& workload, const TilingTrace& tiles, bool with_reuses,
                     bool with_order);

// What a cache fetches again in the stay of `b_tile`, which is in `slab`. The reuses
// are enough for some caches, and the order for all.
Refetches RefetchesOf(const Gathers& gathers, Count b_tile, Index slab, Index width,
                      const Architecture& machine);

// Whether the machine's cache needs the order of the reads. Their reuses are enough for LRU, but do
// not say how long each row is, on which the padding of its bursts depends.
inline bool NeedsOrderOfReads(const Architecture& machine) {
  return machine.eviction != Eviction::kLru || machine.burst_bytes > 1;
}

// Whether RefetchesOf() takes a pass over the reads.
inline bool ReplaysReads(const Gathers& gathers, const Architecture& machine) {
  return gathers.reuses.empty() || NeedsOrderOfReads(machine);
}

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_GATHERS_H_
