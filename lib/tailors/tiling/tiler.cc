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
  return k ? ShapeAtK(size, *k, bound) : ShapeOf(size, options.shape, bound);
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
  second.other = first.operand;
  second.other_capacity = first.capacity;
  const Shape shape = SizeOperand(tiler, first, tax);
  second.k = shape.k;
  return {shape, SizeOperand(tiler, second, tax)};
}

}  // namespace tailors::internal
