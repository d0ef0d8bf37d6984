#ifndef TAILORS_DATAFLOW_OUTER_TRAFFIC_H_
#define TAILORS_DATAFLOW_OUTER_TRAFFIC_H_

#include "tailors/dataflow/outer/counts.h"

namespace tailors::internal::outer {

// The traffic and the misses of the reads of B on this machine. Finding them takes a pass over the
// reads, unless the last call was for the same configuration of the GLB.
std::shared_ptr<const GatheredB> GatheredOn(const WorkloadFacts& workload, const Counts& counts,
                                            const Architecture& machine);

Traffic CountTraffic(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Architecture& machine);

PeWork CountPeWork(const WorkloadFacts& workload, const TilingTrace& trace,
                   const Architecture& machine);

}  // namespace tailors::internal::outer

#endif  // TAILORS_DATAFLOW_OUTER_TRAFFIC_H_
