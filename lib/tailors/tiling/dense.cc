#include "tailors/tiling/dense.h"

namespace tailors::internal {

Shape DenseTiler(const TileRequest& request, Tax& /*tax*/) {
  Count side =
      FloorSqrt(request.other != nullptr ? std::min(request.capacity, request.other_capacity)
                                         : request.capacity);
  const Count child_side = FloorSqrt(request.child_capacity);
  if (child_side != 0 && side >= child_side) side -= side % child_side;
  return {static_cast<Index>(side), static_cast<Index>(side)};
}

}  // namespace tailors::internal
