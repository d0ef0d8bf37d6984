#ifndef TAILORS_COMPAT_TILING_H_
#define TAILORS_COMPAT_TILING_H_

#include "tailors/dataflow/sizing_order.h"

namespace tailors::internal::compat {

// Both size the tiles in ExTensor's order.

inline Tiling ChooseTiling(const Tiler& tiler, const Workload& workload,
                           const Capacities& capacities, const TilerOptions& options, Tax& tax) {
  return SizeTiles(tiler, workload, {capacities}, options, tax);
}

inline Extents ChoosePeExtents(const Tiler& tiler, const Workload& workload, Extents glb,
                               const Capacities& capacities, const TilerOptions& options,
                               Tax& tax) {
  return SizePeTiles(tiler, workload, glb, {capacities}, options, tax);
}

}  // namespace tailors::internal::compat

#endif  // TAILORS_COMPAT_TILING_H_
