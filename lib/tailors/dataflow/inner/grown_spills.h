#ifndef TAILORS_DATAFLOW_INNER_GROWN_SPILLS_H_
#define TAILORS_DATAFLOW_INNER_GROWN_SPILLS_H_

#include "tailors/product/output_counts.h"
#include "tailors/trace/trace.h"

namespace tailors::internal::inner {

// Counts the spills of DRT's grown tiles, by the same rule as for a grid. A block is the outputs of
// one PE tile of A and one of B. Any partial outputs that lie in the block when those two tiles
// meet have been written to DRAM, and are read back.
Estimate CountGrownSpills(const OutputCounter& counter, const TilingTrace& tiles,
                          const CountOptions& options);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GROWN_SPILLS_H_
