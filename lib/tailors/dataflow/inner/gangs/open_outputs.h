#ifndef TAILORS_DATAFLOW_INNER_GANGS_OPEN_OUTPUTS_H_
#define TAILORS_DATAFLOW_INNER_GANGS_OPEN_OUTPUTS_H_

#include "tailors/config/architecture.h"
#include "tailors/dataflow/inner/counts.h"
#include "tailors/product/output_counts.h"

// The spills of partial outputs that do not fit in the GLB. Where the PEs hold single tiles of A, a
// row of blocks keeps its partial outputs open from one PE slab to the next. Those beyond the row's
// share of the GLB *overflow*: they are written to DRAM, and read back for each later PE tile of
// that row that has a stay.
namespace tailors::internal::inner {

// How many partial outputs the GLB has room for, for each row of blocks.
Count ShareOfARow(const TilingTrace& trace, const Architecture& architecture);

// Whether a row of blocks could have more partial outputs than its share.
bool MayOverflow(const TilingTrace& trace, const Architecture& architecture);

// Counts the open outputs of a tiling whose PE tiles split K. Above the budget of `options`, it
// uses a sample of the rows of blocks, and within the costly rows a sample of the multiplies.
// Levels of at most `least_room` outputs may be left out, so the result serves only machines whose
// ShareOfARow() is at least `least_room`.
OpenOutputs CountOpenOutputs(const OutputCounter& counter, const TilingTrace& trace,
                             const CountOptions& options, Count least_room);

// The partial outputs that overflow on this machine, counted once for each round trip to DRAM. It
// is 0 if the trace has no count of open outputs.
Estimate OverflowOf(const TilingTrace& trace, const Architecture& architecture);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_OPEN_OUTPUTS_H_
