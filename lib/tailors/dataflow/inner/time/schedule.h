#ifndef TAILORS_DATAFLOW_INNER_TIME_SCHEDULE_H_
#define TAILORS_DATAFLOW_INNER_TIME_SCHEDULE_H_

#include "tailors/dataflow/inner/counts.h"
#include "tailors/model/timing.h"

namespace tailors::internal::inner {

// The intersection work: the trace's under skip-ahead, and one step a multiply otherwise.
struct Steps {
  Count steps = 0;
  Count row_pairs = 0;
};
Steps StepsOf(const WorkloadFacts& workload, const TilingTrace& trace,
              const Architecture& architecture);

PeWork WorkOf(const WorkloadFacts& workload, Steps steps);

// schedule=tile-pair. The PEs finish one pair of GLB tiles before they start the next, and an
// output block is summed by one PE. So a pair takes the longest of its transfers, its mean PE load
// and its busiest block.
ScheduledCycles SumOverPairs(const TilingTrace& trace, std::span<const TilePair> pairs,
                             const Architecture& architecture);

// Under skip-ahead, `trace` must have its intersections. If it lacks what the schedule needs, it is
// timed as under schedule=whole-run.
Timing CountCycles(const WorkloadFacts& workload, const TilingTrace& trace, const Traffic& traffic,
                   const Architecture& architecture);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_TIME_SCHEDULE_H_
