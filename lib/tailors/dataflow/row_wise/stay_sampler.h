#ifndef TAILORS_DATAFLOW_ROW_WISE_STAY_SAMPLER_H_
#define TAILORS_DATAFLOW_ROW_WISE_STAY_SAMPLER_H_

#include "tailors/dataflow/count_request.h"
#include "tailors/dataflow/row_wise/counts.h"

namespace tailors::internal::row_wise {

// Draws a sample of the stays, in which one with more work is more likely to be drawn. Measures
// each by dealing its rows of A to `pes` PEs. A nonzero of B takes `b_nonzero_bytes` in the GLB.
StaySample SampleStays(const OutputCounter& counter, const TilingTrace& tiles,
                       const Gathers& gathers, Count pes, Count b_nonzero_bytes,
                       const SampleBudget& budget);

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_STAY_SAMPLER_H_
