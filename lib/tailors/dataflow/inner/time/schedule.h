#ifndef TAILORS_DATAFLOW_INNER_TIME_SCHEDULE_H_
#define TAILORS_DATAFLOW_INNER_TIME_SCHEDULE_H_

#include "tailors/dataflow/inner/counts.h"
#include "tailors/model/timing.h"

namespace tailors::internal::inner {

// The work of intersection. Under skip-ahead it comes from the trace. Otherwise both counts are the
// multiplies.
struct Steps {
  Count steps = 0;
  Count row_pairs = 0;
};
Steps StepsOf(const WorkloadFacts& workload, const TilingTrace& trace,
              const Architecture& architecture);

PeWork WorkOf(const WorkloadFacts& workload, Steps steps);

// The time under schedule=tile-pair. The PEs finish one pair of GLB tiles before they start the
// next, and one PE does all of a block. So a pair takes the longest of three times: that of its
// DRAM transfers, its mean steps for each PE, and its longest block.
ScheduledCycles SumOverPairs(const TilingTrace& trace, std::span<const TilePair> pairs,
                             const Architecture& architecture);

// The time of the run, under the machine's schedule. Under skip-ahead, `trace` must have its
// intersections. A trace that lacks what the schedule needs is timed as under schedule=whole-run.
Timing CountCycles(const WorkloadFacts& workload, const TilingTrace& trace, const Traffic& traffic,
                   const Architecture& architecture);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_TIME_SCHEDULE_H_
