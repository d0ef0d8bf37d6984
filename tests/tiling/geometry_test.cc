#include "tailors/tiling/geometry.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(Geometry, SizesBecomeShapes) {
  EXPECT_EQ(ShapeOf(250, ShapeRule::kKFirst, {10, 100}), (Shape{2, 100}));
  EXPECT_EQ(ShapeOf(0, ShapeRule::kKFirst, {10, 100}), (Shape{1, 1}));
  EXPECT_EQ(ShapeOf(50, ShapeRule::kSquare, {10, 100}), (Shape{7, 7}));
  EXPECT_EQ(ShapeOf(250, ShapeRule::kSquare, {10, 100}), (Shape{10, 25}));
  EXPECT_EQ(ShapeOf(Wide{1} << 90, ShapeRule::kSquare, {10, 100}), (Shape{10, 100}));
}

}  // namespace
}  // namespace tailors::internal::test
