#ifndef TAILORS_DATAFLOW_INNER_TRAFFIC_TRAFFIC_H_
#define TAILORS_DATAFLOW_INNER_TRAFFIC_TRAFFIC_H_

#include "tailors/model/traffic.h"
#include "tailors/trace/trace.h"

namespace tailors::internal::inner {

struct LevelFetches {
  Fetches stationary;
  Fetches moving;
};

// What both operands fetch from the parent of one level of the loop nest. It takes time in
// proportion to the slabs and the nonempty tiles.
LevelFetches ReplayLevel(const LevelTrace& stationary, const BufferSpec& stationary_buffer,
                         const LevelTrace& moving, const BufferSpec& moving_buffer, Moving mode);

Traffic CountTraffic(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Architecture& architecture);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_TRAFFIC_TRAFFIC_H_
