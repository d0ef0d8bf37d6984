#ifndef TAILORS_DATAFLOW_ROW_WISE_TRAFFIC_H_
#define TAILORS_DATAFLOW_ROW_WISE_TRAFFIC_H_

#include "tailors/dataflow/row_wise/counts.h"
#include "tailors/model/traffic.h"

namespace tailors::internal::row_wise {

// What moves in the stay of one tile of B.
struct StayTraffic {
  Fetches dram_a;
  Fetches dram_b;
  Count on_demand = 0;  // Of B from DRAM: what comes because it is read.
  Count multiplies = 0;
  double gathered_bytes = 0;
  double glb_read_bytes = 0;
};

// All 0 for a tile whose slab has nothing of A.
StayTraffic TrafficOfStay(const TilingTrace& trace, Count b_tile, const Architecture& machine);

Traffic CountTraffic(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Architecture& machine);

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_TRAFFIC_H_
