#ifndef TAILORS_DATAFLOW_INNER_TIME_GANG_SCHEDULE_H_
#define TAILORS_DATAFLOW_INNER_TIME_GANG_SCHEDULE_H_

#include "tailors/dataflow/inner/counts.h"
#include "tailors/model/timing.h"

namespace tailors::internal::inner {

// The trace's sample of gangs that suits this machine, or null if there is none. The sample may
// have been made for another number of PEs.
const GangSample* SampleFor(const TilingTrace& trace, const Architecture& architecture);

// The time of the whole run under schedule=gangs: the time that DRAM is busy, which follows from
// `traffic`, plus the time that the gangs leave it idle. `steps` are those of the whole run.
ScheduledCycles SumOverGangs(const TilingTrace& trace, const GangSample& sample,
                             const Traffic& traffic, Count steps, const Architecture& architecture);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_TIME_GANG_SCHEDULE_H_
