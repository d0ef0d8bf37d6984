#ifndef TAILORS_DATAFLOW_INNER_GANGS_GANG_SAMPLER_H_
#define TAILORS_DATAFLOW_INNER_GANGS_GANG_SAMPLER_H_

#include "tailors/dataflow/count_request.h"
#include "tailors/dataflow/inner/counts.h"

namespace tailors::internal::inner {

// Measures the gangs of a run: all of them if they are few, and otherwise a sample that favours
// those with the most work.
GangSample SampleGangs(const OutputCounter& counter, const TilingTrace& trace, const GangKind& kind,
                       const SampleBudget& budget);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_GANG_SAMPLER_H_
