#ifndef TAILORS_DATAFLOW_ROW_WISE_STAY_SAMPLER_H_
#define TAILORS_DATAFLOW_ROW_WISE_STAY_SAMPLER_H_

#include "tailors/dataflow/dataflow.h"

namespace tailors::internal::row_wise {

// Draws stays with chances that follow their work, and deals the rows of each to `pes` PEs.
StaySample SampleStays(const OutputCounter& counter, const TilingTrace& tiles,
                       const Gathers& gathers, Count pes, const GangBudget& budget);

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_STAY_SAMPLER_H_
