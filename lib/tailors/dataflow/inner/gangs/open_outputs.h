#ifndef TAILORS_DATAFLOW_INNER_GANGS_OPEN_OUTPUTS_H_
#define TAILORS_DATAFLOW_INNER_GANGS_OPEN_OUTPUTS_H_

#include "tailors/config/architecture.h"
#include "tailors/dataflow/inner/counts.h"
#include "tailors/product/output_counts.h"

// Partial outputs that do not fit in the GLB. Where A is held tile by tile, a row of blocks keeps
// its partial outputs from one slab to the next. Those beyond its share of the room are written
// out, and read back for each later tile of that row that stays in a PE.
namespace tailors::internal::inner {

Count ShareOfARow(const TilingTrace& trace, const Architecture& architecture);

// Whether a row of blocks could have more outputs than its share.
bool MayOverflow(const TilingTrace& trace, const Architecture& architecture);

// For tiles that split K at the PEs. Above the budget of `options`, from a sample of the rows of
// blocks, and within the costly ones from a sample of the multiplies. Levels of at most
// `least_room` may be left out, so the result serves only machines whose rows have at least that
// share.
OpenOutputs CountOpenOutputs(const OutputCounter& counter, const TilingTrace& trace,
                             const CountOptions& options, Count least_room);

// Once for each round trip. It is 0 if the trace has no open outputs.
Estimate OverflowOf(const TilingTrace& trace, const Architecture& architecture);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_OPEN_OUTPUTS_H_
