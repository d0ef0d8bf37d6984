#ifndef TAILORS_DATAFLOW_SIZING_ORDER_H_
#define TAILORS_DATAFLOW_SIZING_ORDER_H_

#include "tailors/config/architecture.h"
#include "tailors/matrix/workload.h"
#include "tailors/tiling/tiler.h"

namespace tailors::internal {

// Sizes both operands at both levels: at each, the stationary one first.
Tiling ChooseTiling(const Tiler& tiler, const Workload& workload, const Capacities& capacities,
                    const TilerOptions& options, Tax& tax);

// The PE extents alone, within given GLB tiles.
Extents ChoosePeExtents(const Tiler& tiler, const Workload& workload, Extents glb,
                        const Capacities& capacities, const TilerOptions& options, Tax& tax);

}  // namespace tailors::internal

#endif  // TAILORS_DATAFLOW_SIZING_ORDER_H_
