#ifndef TAILORS_DATAFLOW_INNER_GROWN_SPILLS_H_
#define TAILORS_DATAFLOW_INNER_GROWN_SPILLS_H_

#include "tailors/product/output_counts.h"
#include "tailors/trace/trace.h"

namespace tailors::internal::inner {

// The spills of grown tiles, by the rule of a grid: a block is a PE tile of A by one of B, and the
// partial outputs that it holds when its pair begins have been written out and are read back.
Estimate CountGrownSpills(const OutputCounter& counter, const TilingTrace& tiles,
                          const CountOptions& options);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GROWN_SPILLS_H_
