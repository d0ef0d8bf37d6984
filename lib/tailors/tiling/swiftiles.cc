// Swiftiles, for a buffer of capacity b. An operand that fits whole needs no sample. Otherwise:
//
// 1. The initial size is b / density, at which a tile would just fill the buffer if the nonzeros
//    were spread evenly. With the option k = 0, that is the answer.
// 2. ⌈k / y⌉ nonempty tiles of that size are sampled. Q is the occupancy that a share y of them
//    exceed.
// 3. Occupancy is assumed to be proportional to the size, so the answer is initial size × b / Q.
//
// A bitmap's mask is in proportion to the size too, so it counts as further nonzeros throughout.
#include "tailors/tiling/swiftiles.h"

#include "tailors/tiling/sampling.h"

namespace tailors::internal {

SwiftilesSteps RunSwiftiles(const TileRequest& request, Tax& tax) {
  const Pattern& operand = *request.operand;
  const TilerOptions& options = request.options;
  const Wide b = request.capacity;
  const Shape whole{request.bound.rows, request.k.value_or(request.bound.k)};
  const bool too_wide_for_the_other =
      request.other_mask_bits_per_nonzero != 0 && request.ShapeOfSize(whole.size()).k < whole.k;
  if (operand.nonzeros() + request.MaskAt(whole) <= b && !too_wide_for_the_other)
    return {whole, {}, whole};
  const Shape initial = request.ShapeOfSize(
      EvenlyFillingSize(operand, request.capacity, request.mask_bits_per_nonzero));
  if (options.k == 0 || operand.nonzeros() == 0) return {initial, {}, initial};

  std::vector<Count> samples =
      SampleTiles(request, initial, SampleSize(options), Random(options.seed), tax);
  const Count filled = UpperQuantile(samples, options.y) + request.MaskAt(initial);
  const Shape target = request.ShapeOfSize(initial.size() * b / filled);
  return {initial, std::move(samples), target};
}

Shape SwiftilesTiler(const TileRequest& request, Tax& tax) {
  return RunSwiftiles(request, tax).target;
}

}  // namespace tailors::internal
