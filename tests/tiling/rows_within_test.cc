#include "tailors/tiling/rows_within.h"
#include "tailors/tiling/occupancy.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(RowsWithin, AreTheBoxsNonzerosRowByRow) {
  Random random(12);
  for (int trial = 0; trial < 300; ++trial) {
    const Matrix matrix = RandomMatrix(random, UpTo(random, 60), UpTo(random, 60));
    const auto some_of = [&](Index size) {
      const Index begin = UpTo(random, size) - 1;
      return trial % 5 == 0 ? Span{0, size} : Span{begin, begin + UpTo(random, size - begin)};
    };
    const Box box{some_of(matrix.rows()), some_of(matrix.cols())};
    std::vector<std::vector<Index>> expected;
    Index last_row = kMaxIndex;
    for (const auto& [row, k] : PointsOf(matrix.ByRows())) {
      if (row < box.rows.begin || row >= box.rows.end || k < box.k.begin || k >= box.k.end)
        continue;
      if (std::exchange(last_row, row) != row) expected.emplace_back();
      expected.back().push_back(k);
    }
    std::vector<std::vector<Index>> found;
    ForEachRowWithin(matrix.ByRows(), box,
                     [&](std::span<const Index> ks) { found.emplace_back(ks.begin(), ks.end()); });
    ASSERT_EQ(found, expected) << trial;
  }
}

TEST(RowsWithin, LongStretchesOfEmptyRowsHideNoNonzero) {
  Random random(13);
  for (int trial = 0; trial < 60; ++trial) {
    const Index rows = UpTo(random, 40'000);
    Points points;
    for (Count i = random.Below(12); i > 0; --i)
      points.emplace(UpTo(random, rows) - 1, UpTo(random, 9) - 1);
    const Matrix matrix = MatrixOf(rows, 9, points);
    const Index first = UpTo(random, rows) - 1;
    const Box box{{first, first + UpTo(random, rows - first)}, {0, 9}};
    const auto inside = static_cast<Count>(std::ranges::count_if(
        points, [&](const auto& point) { return point.first - first < box.rows.size(); }));
    Count found = 0;
    ForEachRowWithin(matrix.ByRows(), box, [&](std::span<const Index> ks) { found += ks.size(); });
    ASSERT_EQ(found, inside) << trial;

    const Index height = UpTo(random, 5);
    Points tiles;
    for (const auto& [row, k] : points) tiles.emplace(row / height, k / 4);
    const Nest nest({rows, 9}, {rows, 9}, {height, 4});
    ASSERT_EQ(PointsOf(ExtractTiles(matrix.ByRows(), nest).grid), tiles) << trial;
  }
}

TEST(RowsWithin, OneRowIsNarrowedAsByAPlainFilter) {
  Random random(14);
  for (int trial = 0; trial < 300; ++trial) {
    const Matrix matrix = RandomMatrix(random, UpTo(random, 30), UpTo(random, 40));
    const Index begin = UpTo(random, matrix.cols()) - 1;
    const Span k{begin, trial % 4 == 0 ? kMaxIndex : begin + UpTo(random, 20)};
    for (Index row = 0; row < matrix.rows(); ++row) {
      std::vector<Index> expected;
      std::ranges::copy_if(matrix.ByRows().Row(row), std::back_inserter(expected),
                           [&](Index x) { return x >= k.begin && x < k.end; });
      ASSERT_THAT(RowWithin(matrix.ByRows(), row, k), testing::ElementsAreArray(expected)) << trial;
    }
  }
}

}  // namespace
}  // namespace tailors::internal::test
