#ifndef TAILORS_DATAFLOW_ROW_WISE_STAY_TIME_H_
#define TAILORS_DATAFLOW_ROW_WISE_STAY_TIME_H_

#include "tailors/dataflow/row_wise/counts.h"
#include "tailors/model/timing.h"

namespace tailors::internal::row_wise {

// The time of the machine in rules.h: that of DRAM's transfers, and that in which DRAM is idle. The
// trace must have its sample of stays.
ScheduledCycles SumOverStays(const WorkloadFacts& workload, const TilingTrace& trace,
                             const Traffic& traffic, const Architecture& machine);

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_STAY_TIME_H_
