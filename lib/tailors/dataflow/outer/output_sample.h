#ifndef TAILORS_DATAFLOW_OUTER_OUTPUT_SAMPLE_H_
#define TAILORS_DATAFLOW_OUTER_OUTPUT_SAMPLE_H_

#include "tailors/dataflow/count_request.h"
#include "tailors/dataflow/outer/counts.h"

namespace tailors::internal::outer {

// Counts the outputs of some rows of Z, and from them estimates the outputs of each batch of the
// last phase. No phase is ever left out, so only `level.within` sets the size of the sample.
OutputSample SampleOutputs(const OutputCounter& counter, const Phases& phases,
                           const SampleBudget& budget, SampleLevel level);

}  // namespace tailors::internal::outer

#endif  // TAILORS_DATAFLOW_OUTER_OUTPUT_SAMPLE_H_
