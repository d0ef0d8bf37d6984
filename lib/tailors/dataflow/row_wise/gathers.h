#ifndef TAILORS_DATAFLOW_ROW_WISE_GATHERS_H_
#define TAILORS_DATAFLOW_ROW_WISE_GATHERS_H_

#include "tailors/dataflow/row_wise/counts.h"
#include "tailors/matrix/workload.h"

namespace tailors::internal::row_wise {

// Counts how often each row of each tile of B is read. If `with_reuses`, also finds the reuse
// distances that a cache needs, which takes a pass over A's slab for every tile of B.
Gathers CountGathers(const Workload& workload, const TilingTrace& tiles, bool with_reuses);

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_GATHERS_H_
