#ifndef TAILORS_DATAFLOW_ROW_WISE_TRAFFIC_H_
#define TAILORS_DATAFLOW_ROW_WISE_TRAFFIC_H_

#include "tailors/dataflow/row_wise/counts.h"
#include "tailors/model/traffic.h"

namespace tailors::internal::row_wise {

// The traffic during the stay of one tile of B.
struct StayTraffic : GatherTraffic {
  Fetches dram_a;
  double glb_read_bytes = 0;  // The bytes read from the GLB: A's, and whole words for each gather.
};

// Everything is 0 if A has no nonzero in the tile's slab, since the tile is then never fetched.
StayTraffic TrafficOfStay(const TilingTrace& trace, Count b_tile, const Architecture& machine);

// The traffic of the whole run: the sum over all stays, and the bytes of Z and its spills.
Traffic CountTraffic(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Architecture& machine);

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_TRAFFIC_H_
