#include "tailors/tiling/occupancy.h"
#include "tests/support/plain.h"

namespace tailors::internal::test {
namespace {

void ExpectPlainTiles(const Pattern& operand, Shape outer, Shape inner) {
  const PlainTiles expected = CutPlainly(operand, outer, inner);
  const Nest nest = NestOf(operand, outer, inner);
  ForEachVectorLevel([&] {
    const TileSet tiles = ExtractTiles(operand, nest);
    ASSERT_EQ(tiles.size(), expected.size());
    ASSERT_TRUE(ExtractTiles(operand, nest, Detail::kOccupancy).occupancy == tiles.occupancy);
    Count i = 0;
    for (const auto& [corner, points] : expected) {
      const Box box = nest.BoxOf(tiles.grid.RowAt(i), tiles.grid.indices()[i]);
      ASSERT_EQ((Corner{box.rows.begin, box.k.begin}), corner);
      ASSERT_EQ(tiles.occupancy[i], points.size());
      ASSERT_EQ(CountBox(operand, box), points.size());
      ASSERT_EQ(tiles.fibers[i++], NonemptyRowsOf(points) + 1);
    }
  });
}

TEST(Occupancy, EqualsBruteForceOnSmallMatrices) {
  Random random(5);
  for (int trial = 0; trial < 600; ++trial) {
    const Workload workload = RandomWorkload(random, trial % 20 == 0 ? 120 : 24);
    const Tiling tiling = RandomTiling(random, workload);
    ExpectPlainTiles(workload.a(), tiling.glb.a(), tiling.pe.a());
  }
  ExpectPlainTiles(Pattern::Dense(9, 14), {5, 6}, {2, 4});
}

TEST(Occupancy, TilesThatSpanThePipelinesPiecesAreJoined) {
  const Matrix matrix = Synthetic("rmat", 40'000, 120'000);
  RunOnThreads(3, [&] {
    ExpectPlainTiles(matrix.ByRows(), {40'000, 40'000}, {40'000, 641});
    ExpectPlainTiles(matrix.ByRows(), {17'000, 9'000}, {7'000, 2'500});
    ExpectPlainTiles(matrix.ByRows(), {30'001, 40'000}, {9'000, 300});
  });
}

TEST(Occupancy, SlabsAreExactAtTheEdgesOfWideTiles) {
  constexpr Index kExtent = 33'554'467;
  Points points;
  for (Index row = 0; row < 12; ++row) {
    for (Index slab = 1; slab < 64; ++slab)
      points.insert({{row, slab * kExtent - 1}, {row, slab * kExtent + row % 2}});
  }
  ExpectPlainTiles(MatrixOf(12, kMaxIndex, points).ByRows(), {12, kMaxIndex}, {12, kExtent});
}

TEST(Occupancy, AHugeGridIsNeverBuilt) {
  const Matrix matrix = MatrixOf(2'000'000, 2'000'000, {{0, 0}, {1'999'999, 5}});
  EXPECT_EQ(ExtractTiles(matrix.ByRows(), NestOf(matrix.ByRows(), {896, 896}, {2, 2})).size(), 2U);
}

}  // namespace
}  // namespace tailors::internal::test
