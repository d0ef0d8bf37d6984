#include "tailors/tiling/tiler.h"

#include "tailors/tiling/occupancy.h"

namespace tailors::internal {

TileRequest::TileRequest(const Pattern& pattern, Count buffer_capacity,
                         const TilerOptions& tiler_options)
    : operand(&pattern),
      capacity(buffer_capacity),
      options(tiler_options),
      bound(WholeOf(pattern)) {}

Shape TileRequest::ShapeOfSize(Wide size) const {
  if (k) return ShapeAtK(size, *k, bound);
  const Shape shape = ShapeOf(size, options.shape, bound);
  if (other == nullptr || other_mask_bits_per_nonzero == 0) return shape;
  const Wide widest = EvenlyFillingSize(*other, other_capacity, other_mask_bits_per_nonzero);
  return shape.k <= widest ? shape
                           : ShapeAtK(size, std::max<Index>(1, static_cast<Index>(widest)), bound);
}

Wide EvenlyFillingSize(const Pattern& operand, Count capacity, Count mask_bits_per_nonzero) {
  const Count positions = Count{operand.rows()} * operand.cols();
  const Count room = operand.nonzeros() + MaskRoom(positions, mask_bits_per_nonzero);
  return Wide{capacity} * positions / std::max<Count>(1, room);
}

Shape SizeOperand(const Tiler& tiler, const TileRequest& request, Tax& tax) {
  const Shape shape = tiler(request, tax);
  return {std::clamp(shape.rows, Index{1}, request.bound.rows),
          request.k.value_or(std::clamp(shape.k, Index{1}, request.bound.k))};
}

std::pair<Shape, Shape> SizeOperands(const Tiler& tiler, TileRequest first, TileRequest second,
                                     Tax& tax) {
  first.other = second.operand;
  first.other_capacity = second.capacity;
  first.other_mask_bits_per_nonzero = second.mask_bits_per_nonzero;
  second.other_mask_bits_per_nonzero = first.mask_bits_per_nonzero;
  second.other = first.operand;
  second.other_capacity = first.capacity;
  const Shape shape = SizeOperand(tiler, first, tax);
  second.k = shape.k;
  return {shape, SizeOperand(tiler, second, tax)};
}

}  // namespace tailors::internal
