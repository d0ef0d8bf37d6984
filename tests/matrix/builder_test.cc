#include "tailors/matrix/builder.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(Builder, AnyOrderInAnyBatchesGivesTheSameMatrix) {
  Random random(2);
  for (int trial = 0; trial < 600; ++trial) {
    const Index rows = UpTo(random, 20);
    const Index cols = UpTo(random, 20);
    const Points points = PointsOf(RandomMatrix(random, rows, cols).ByRows());
    std::vector<Entry> entries;
    for (const auto& [row, col] : points) entries.push_back({row, col});
    if (trial % 2 == 0)
      std::stable_sort(entries.begin(), entries.end(),
                       [](Entry a, Entry b) { return a.col < b.col; });
    for (int i = 0; i < trial % 3 && !entries.empty(); ++i) {
      const Entry repeat = entries[random.Below(entries.size())];
      entries.insert(entries.begin() + static_cast<ptrdiff_t>(random.Below(entries.size())),
                     repeat);
    }
    MatrixBuilder builder(rows, cols, Storage::kGeneral, entries.size());
    for (std::span<const Entry> rest = entries; !rest.empty();) {
      const auto batch = rest.first(random.Below(std::min<size_t>(rest.size(), 9) + 1));
      builder.Append(batch, OrderOf(batch));
      rest = rest.subspan(batch.size());
    }
    const Matrix matrix = std::move(builder).Finish();
    ASSERT_EQ(matrix.ByRows(), MatrixOf(rows, cols, points).ByRows());
    ASSERT_EQ(PointsOf(matrix.ByRows()), points);
  }
}

TEST(Builder, ManyBucketsSortMirrorAndTranspose) {
  Random random(3);
  for (const Storage storage : {Storage::kGeneral, Storage::kSymmetric}) {
    Buffer<Entry> entries;
    Points points;
    Points flipped;
    for (int i = 0; i < 100'000; ++i) {
      const Entry entry{UpTo(random, UpTo(random, 4096)) - 1, UpTo(random, 4096) - 1};
      entries.push_back(entry);
      points.emplace(entry.row, entry.col);
      if (storage == Storage::kSymmetric) points.emplace(entry.col, entry.row);
    }
    for (const auto& [row, col] : points) flipped.emplace(col, row);
    const Matrix matrix = Matrix::FromEntries(4096, 4096, entries, storage);
    EXPECT_EQ(matrix.nonzeros(), points.size());
    EXPECT_TRUE(PointsOf(matrix.ByRows()) == points);
    EXPECT_TRUE(PointsOf(matrix.ByColumns()) == flipped);
    EXPECT_TRUE(Transpose(matrix.ByColumns()) == matrix.ByRows());
  }
}

TEST(Builder, ATransposeHasTheMirroredPointsAndASymmetricOneIsNotKept) {
  Random random(15);
  for (const Index cols : {1U, 300U, 70'000U, 5'000'000U}) {
    Points points;
    Points mirrored;
    for (int i = 0; i < 3000; ++i) {
      const auto [row, col] = std::pair(UpTo(random, 200) - 1, UpTo(random, cols) - 1);
      points.emplace(row, col);
      mirrored.emplace(col, row);
    }
    EXPECT_EQ(PointsOf(MatrixOf(200, cols, points).ByColumns()), mirrored);
  }
  const Matrix symmetric = MatrixOf(3, 3, {{0, 2}, {1, 1}, {2, 0}});
  EXPECT_EQ(&symmetric.ByColumns(), &symmetric.ByRows());
}

}  // namespace
}  // namespace tailors::internal::test
