#ifndef TAILORS_DATAFLOW_INNER_CAVEATS_H_
#define TAILORS_DATAFLOW_INNER_CAVEATS_H_

#include <string>
#include <vector>

#include "tailors/config/architecture.h"
#include "tailors/trace/trace.h"

namespace tailors::internal::inner {

// The assumptions of an idealised machine that a tiling strains, so that no hardware might match
// its result. The default machine makes none of them. Each is judged on means over the tiles.
//
// - "open-outputs": partial outputs stay on chip within a pair of GLB tiles, but with K split at
//   the PEs a row of output blocks holds more of them than a GLB has room for.
// - "glb-rescans": the levels are counted independently, but most of B streams through the GLB
//   while a piece of A has more tiles than there are PEs, so B would stream more than is counted.
// - "idle-pes": multiplies are spread over all PEs, but A has so few PE tiles that the PEs that
//   hold one could not finish in the time given.
std::vector<std::string> CaveatsOf(const WorkloadFacts& workload, const TilingTrace& trace,
                                   const Architecture& architecture, double cycles);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_CAVEATS_H_
