#include "tailors/tiling/dense.h"

namespace tailors::internal {

Count DenseCapacity(Count capacity, Count mask_bits_per_nonzero) {
  return capacity - MaskRoom(capacity, mask_bits_per_nonzero == 0 ? 0 : mask_bits_per_nonzero + 1);
}

Shape DenseTiler(const TileRequest& request, Tax& /*tax*/) {
  Count size = DenseCapacity(request.capacity, request.mask_bits_per_nonzero);
  if (request.other != nullptr)
    size =
        std::min(size, DenseCapacity(request.other_capacity, request.other_mask_bits_per_nonzero));
  Count side = FloorSqrt(size);
  const Count child_side = FloorSqrt(request.child_capacity);
  if (child_side != 0 && side >= child_side) side -= side % child_side;
  return {static_cast<Index>(side), static_cast<Index>(side)};
}

}  // namespace tailors::internal
