#ifndef TAILORS_DATAFLOW_INNER_CAVEATS_H_
#define TAILORS_DATAFLOW_INNER_CAVEATS_H_

#include <string>
#include <vector>

#include "tailors/config/architecture.h"
#include "tailors/trace/trace.h"

namespace tailors::internal::inner {

// Lists the assumptions of an idealised machine that are far from true for this tiling, so that
// real hardware might not reach its result. The default machine makes none of them. Each is judged
// on means over the tiles.
//
// - "open-outputs": partial outputs are assumed to stay on chip within a pair of GLB tiles. But the
//   PE tiles split K, and a row of blocks has more partial outputs than the GLB has room for.
// - "glb-rescans": the PEs' reads are assumed to cost no DRAM traffic. But most of B is bumped from
//   the GLB, and what the GLB holds of A at once has more PE tiles than there are PEs. B would
//   therefore be fetched more often than is counted.
// - "idle-pes": multiplies are assumed to spread over all PEs. But A has so few PE tiles that the
//   PEs that hold one could not finish within `cycles`.
std::vector<std::string> CaveatsOf(const WorkloadFacts& workload, const TilingTrace& trace,
                                   const Architecture& architecture, double cycles);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_CAVEATS_H_
