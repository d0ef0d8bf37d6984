#include "tailors/tiling/rows_within.h"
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

}  // namespace
}  // namespace tailors::internal::test
