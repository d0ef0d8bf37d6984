#ifndef TAILORS_DATAFLOW_OUTER_TRAFFIC_H_
#define TAILORS_DATAFLOW_OUTER_TRAFFIC_H_

#include "tailors/dataflow/outer/counts.h"

namespace tailors::internal::outer {

// What the reads of B take on this machine. It takes a pass over them, unless the last call was for
// a GLB like this one.
std::shared_ptr<const GatheredB> GatheredOn(const WorkloadFacts& workload, const Counts& counts,
                                            const Architecture& machine);

Traffic CountTraffic(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Architecture& machine);

PeWork CountPeWork(const WorkloadFacts& workload, const TilingTrace& trace,
                   const Architecture& machine);

}  // namespace tailors::internal::outer

#endif  // TAILORS_DATAFLOW_OUTER_TRAFFIC_H_
