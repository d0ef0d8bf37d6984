#ifndef TAILORS_DATAFLOW_INNER_TIME_GANG_SCHEDULE_H_
#define TAILORS_DATAFLOW_INNER_TIME_GANG_SCHEDULE_H_

#include "tailors/dataflow/inner/counts.h"
#include "tailors/model/timing.h"

namespace tailors::internal::inner {

// The sample of the trace that serves this machine, or null. It may have been made for another
// number of PEs.
const GangSample* SampleFor(const TilingTrace& trace, const Architecture& architecture);

// The time of the whole run: DRAM's, which follows from `traffic`, and the time for which the gangs
// leave DRAM idle. `steps` are those of the whole run.
ScheduledCycles SumOverGangs(const TilingTrace& trace, const GangSample& sample,
                             const Traffic& traffic, Count steps, const Architecture& architecture);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_TIME_GANG_SCHEDULE_H_
