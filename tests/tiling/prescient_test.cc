#include "tailors/tiling/prescient.h"
#include "tailors/dataflow/sizing_order.h"
#include "tailors/tiling/occupancy.h"
#include "tests/support/plain.h"

namespace tailors::internal::test {
namespace {

// Every candidate, from the largest down, counted in full.
Shape PlainPrescient(const TileRequest& request, Tax& /*tax*/) {
  const Shape bound = request.bound;
  std::vector<Shape> candidates;
  if (request.k || request.options.shape == ShapeRule::kKFirst) {
    for (Index h = bound.rows; h > 0; --h) candidates.push_back({h, request.k.value_or(bound.k)});
    for (Index w = bound.k; w > 0; --w) candidates.push_back({1, w});
  } else {
    for (Index s = std::max(bound.rows, bound.k); s > 0; --s)
      candidates.push_back({std::min(s, bound.rows), std::min(s, bound.k)});
  }
  const auto fits = [](const Pattern& operand, Shape outer, Shape shape, Count capacity,
                       Count value_bits) {
    const Count fullest = FullestTile(operand, outer, shape);
    return value_bits == 0 ? fullest <= capacity
                           : fullest * value_bits + shape.size() <= capacity * value_bits;
  };
  const auto found = std::find_if(candidates.begin(), candidates.end(), [&](Shape shape) {
    return fits(*request.operand, bound, shape, request.capacity, request.mask_bits_per_nonzero) &&
           (request.k || request.other == nullptr ||
            fits(*request.other, {1, bound.k}, {1, shape.k}, request.other_capacity,
                 request.other_mask_bits_per_nonzero));
  });
  return found == candidates.end() ? Shape() : *found;
}

TEST(Prescient, IsTheLargestFitAtBothLevels) {
  Random random(6);
  for (int trial = 0; trial < 2400; ++trial) {
    const Workload workload = RandomWorkload(random, trial % 25 == 0 ? 70 : 22);
    Room room{{UpTo(random, 90), UpTo(random, 90), UpTo(random, 15), UpTo(random, 15)}};
    if (trial % 3 == 0) {
      room.a_mask_bits_per_nonzero = 4 * random.Below(3);
      room.b_mask_bits_per_nonzero = 8 * random.Below(3);
    }
    const TilerOptions options{.shape = trial % 2 == 0 ? ShapeRule::kSquare : ShapeRule::kKFirst};
    Tax tax;
    ASSERT_EQ(FormatTiling(SizeTiles(PrescientTiler, workload, room, options, tax)),
              FormatTiling(SizeTiles(PlainPrescient, workload, room, options, tax)))
        << trial;
  }
}

TEST(Prescient, IsTheLargestFitOnStructuredAndDenseOperands) {
  for (const Matrix& matrix : {Synthetic("rmat", 400, 1500), Synthetic("road", 400, 1200),
                               Synthetic("banded", 400, 1500), Matrix(Pattern::Dense(12, 40))}) {
    for (const Count capacity : {7, 60, 300}) {
      const TileRequest request(matrix.ByRows(), capacity, {.shape = ShapeRule::kSquare});
      Tax tax;
      EXPECT_EQ(PrescientTiler(request, tax), PlainPrescient(request, tax));
    }
  }
}

// A dense patch makes the extent fall much further at a step than the tile's excess suggests.
TEST(Prescient, IsTheLargestSquareWhereTheNonzerosAreInPatches) {
  Random random(9);
  for (int trial = 0; trial < 30; ++trial) {
    Points points;
    for (int patch = 0; patch < 3; ++patch) {
      const Count row = random.Below(500);
      const Count k = random.Below(500);
      for (int i = 0; i < 100; ++i) points.emplace(row + random.Below(100), k + random.Below(100));
    }
    const Matrix matrix = MatrixOf(600, 600, points);
    const TileRequest request(matrix.ByRows(), points.size() - UpTo(random, 250),
                              {.shape = ShapeRule::kSquare});
    Tax tax;
    ASSERT_EQ(PrescientTiler(request, tax), PlainPrescient(request, tax)) << trial;
  }
}

TEST(Prescient, FittingIsNotMonotone) {
  // Rows 2 and 3 are in one tile at a height of 2 or 4, but in different tiles at a height of 3.
  const Matrix matrix = MatrixOf(6, 2, {{2, 0}, {2, 1}, {3, 0}, {3, 1}});
  Tax tax;
  EXPECT_EQ(PrescientTiler(TileRequest(matrix.ByRows(), 2, {}), tax), (Shape{3, 2}));
  EXPECT_GT(tax.tiles, 0U);
}

}  // namespace
}  // namespace tailors::internal::test
