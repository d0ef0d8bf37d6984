#include "tailors/tiling/swiftiles.h"
#include "tailors/dataflow/sizing_order.h"
#include "tailors/tiling/sampling.h"
#include "tests/support/plain.h"

namespace tailors::internal::test {
namespace {

Shape PlainSwiftiles(const TileRequest& request, Tax& /*tax*/) {
  const Pattern& operand = *request.operand;
  if (operand.nonzeros() <= request.capacity) return request.bound;
  const Shape initial =
      request.ShapeOfSize(request.capacity * operand.rows() * operand.cols() / operand.nonzeros());
  std::vector<Count> falling;
  for (const auto& tile : CutPlainly(operand, request.bound, initial))
    falling.push_back(tile.second.size());
  std::sort(falling.rbegin(), falling.rend());
  const auto index = static_cast<size_t>(request.options.y * static_cast<double>(falling.size()));
  return request.ShapeOfSize(initial.size() * request.capacity /
                             falling[std::min(falling.size() - 1, index)]);
}

TEST(Swiftiles, WithAllTilesEqualsTheDefinition) {
  Random random(7);
  for (int trial = 0; trial < 1000; ++trial) {
    const Workload workload = RandomWorkload(random, 30);
    const TilerOptions options{trial % 2 == 0 ? ShapeRule::kSquare : ShapeRule::kKFirst,
                               static_cast<double>(random.Below(9)) / 8, TilerOptions::kAllTiles};
    const Capacities capacities = RandomArchitecture(random).capacities;
    Tax tax;
    ASSERT_EQ(FormatTiling(SizeTiles(SwiftilesTiler, workload, {capacities}, options, tax)),
              FormatTiling(SizeTiles(PlainSwiftiles, workload, {capacities}, options, tax)));
  }
}

TEST(Swiftiles, SamplesKOverYTiles) {
  EXPECT_EQ(SampleSize({.y = 0.1, .k = 3}), 30U);
  EXPECT_EQ(SampleSize({.y = 0.3, .k = 10}), 34U);
  EXPECT_EQ(SampleSize({.y = 0, .k = 10}), TilerOptions::kAllTiles);
  const Matrix matrix = Synthetic("uniform", 20'000, 200'000);
  for (const ShapeRule shape : {ShapeRule::kKFirst, ShapeRule::kSquare}) {
    Tax tax;
    EXPECT_EQ(RunSwiftiles(TileRequest(matrix.ByRows(), 100, {.shape = shape}), tax).samples.size(),
              100U);
    EXPECT_LT(tax.nonzeros, matrix.nonzeros() / 10);
  }
  Tax none;
  const SwiftilesSteps steps = RunSwiftiles(TileRequest(matrix.ByRows(), 100, {.k = 0}), none);
  EXPECT_EQ(steps.target, steps.initial);
  EXPECT_EQ(none.tiles, 0U);
}

TEST(Swiftiles, DrawsDistinctNonemptyTilesUniformly) {
  // Ten of the hundred tiles are nonempty, with occupancies 1 to 10.
  Points points;
  for (Index tile = 0; tile < 10; ++tile) {
    for (Index i = 0; i <= tile; ++i) points.emplace(10 * tile, 10 * tile + i);
  }
  const Matrix matrix = MatrixOf(100, 100, points);
  std::map<Count, int> drawn;
  for (uint64_t seed = 0; seed < 2000; ++seed) {
    Tax tax;
    const std::vector<Count> samples =
        SampleTiles(TileRequest(matrix.ByRows(), 5, {}), {10, 10}, 3, Random(seed), tax);
    ASSERT_EQ(std::set(samples.begin(), samples.end()).size(), 3U);
    for (const Count sample : samples) ++drawn[sample];
  }
  ASSERT_EQ(drawn.size(), 10U);
  for (const auto& [occupancy, times] : drawn) EXPECT_NEAR(times, 600, 80) << occupancy;
}

TEST(Swiftiles, SamplesAGridOfBillionsOfEmptyTiles) {
  Points points;
  for (Index tile = 0; tile < 8; ++tile) {
    for (Index i = 0; i <= tile; ++i) points.emplace(8 * tile, i);
  }
  const Matrix matrix = MatrixOf(1'000'000, 1'000'000, points);
  Tax tax;
  const std::vector<Count> samples =
      SampleTiles(TileRequest(matrix.ByRows(), 5, {}), {8, 8}, 6, Random(1), tax);
  EXPECT_EQ(std::set(samples.begin(), samples.end()).size(), 6U);
  EXPECT_LT(tax.tiles, 2'000'000U);
  EXPECT_EQ(tax.nonzeros, points.size());
}

}  // namespace
}  // namespace tailors::internal::test
