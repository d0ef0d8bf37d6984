#ifndef TAILORS_APPS_PYTHON_NATIVE_PATTERNS_H_
#define TAILORS_APPS_PYTHON_NATIVE_PATTERNS_H_

#include <algorithm>

#include "apps/python/native/convert.h"
#include "tailors/tiling/occupancy.h"

namespace tailors::internal::python {

// The shape `rows` × `k`, with each extent clamped between 1 and the operand's own.
inline Shape ShapeWithin(const Pattern& operand, Count rows, Count k) {
  const Shape whole = WholeOf(operand);
  return {static_cast<Index>(std::clamp<Count>(rows, 1, whole.rows)),
          static_cast<Index>(std::clamp<Count>(k, 1, whole.k))};
}

// The nonempty tiles of `rows` × `k`, cut within each outer tile of the shape `bound`.
inline TileSet TilesOfShape(const Pattern& operand, Shape bound, Count rows, Count k) {
  return ExtractTiles(operand, NestOf(operand, bound, ShapeWithin(operand, rows, k)),
                      Detail::kOccupancy);
}

// The pattern's shape, and copies of its row offsets and column indices. Both arrays are None if
// the pattern is dense().
inline py::object ArraysOf(const Pattern& pattern) {
  const auto shape = py::make_tuple(pattern.rows(), pattern.cols());
  if (pattern.dense()) return py::make_tuple(shape, py::none(), py::none());
  return py::make_tuple(shape, BytesOf<Count>({pattern.offsets(), size_t{pattern.rows()} + 1}),
                        BytesOf(pattern.Rows(0, pattern.rows())));
}

}  // namespace tailors::internal::python

#endif  // TAILORS_APPS_PYTHON_NATIVE_PATTERNS_H_
