#ifndef TAILORS_DATAFLOW_ROW_WISE_STAY_TIME_H_
#define TAILORS_DATAFLOW_ROW_WISE_STAY_TIME_H_

#include "tailors/dataflow/row_wise/counts.h"
#include "tailors/model/timing.h"

namespace tailors::internal::row_wise {

// The cycles that the machine of rules.h takes: the time of DRAM's transfers, plus the time in
// which DRAM is idle. The trace must hold a sample of stays.
ScheduledCycles SumOverStays(const WorkloadFacts& workload, const TilingTrace& trace,
                             const Traffic& traffic, const Architecture& machine);

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_STAY_TIME_H_
