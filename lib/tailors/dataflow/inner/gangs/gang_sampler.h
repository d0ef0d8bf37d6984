#ifndef TAILORS_DATAFLOW_INNER_GANGS_GANG_SAMPLER_H_
#define TAILORS_DATAFLOW_INNER_GANGS_GANG_SAMPLER_H_

#include "tailors/dataflow/dataflow.h"

namespace tailors::internal::inner {

// Measures the gangs of a run: all of them if they are few, and otherwise a sample that favours
// those with much to do.
GangSample SampleGangs(const OutputCounter& counter, const TilingTrace& trace, const GangKind& kind,
                       const GangBudget& budget);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_GANG_SAMPLER_H_
