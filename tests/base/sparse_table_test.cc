#include "tailors/base/sparse_table.h"

#include <functional>
#include <map>

#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(SparseTable, EqualsAMapEachTimeThatItIsFilled) {
  for (const size_t keys :
       {size_t{1}, size_t{100}, SparseTable::kMostPlainKeys, SparseTable::kMostPlainKeys + 1}) {
    SparseTable table(keys);
    Random random(keys);
    // The keys crowd at both ends, so that they repeat and share groups.
    const auto draw = [&] {
      const Count offset = random.Below(std::min<Count>(keys, 200));
      return static_cast<Index>(random.Below(2) == 0 ? offset : keys - 1 - offset);
    };
    for (Index round = 0; round < 50; ++round) {
      std::vector<Index> used(round % 10 == 9 ? 0 : UpTo(random, 1 + 40 * round));
      std::ranges::generate(used, draw);
      table.Use(used, std::identity());
      std::map<Index, Index> expected;
      for (const Index key : used) {
        table.At(key) += key + 1;
        expected[key] += key + 1;
      }
      for (int i = 0; i < 400; ++i) {
        const Index key = draw();
        ASSERT_EQ(table[key], expected[key]) << keys << " keys, round " << round;
      }
      for (const Index key : used) table.Release(key);
    }
  }
}

TEST(SparseTable, ManyKeysTakeAQuarterOfAByteEach) {
  constexpr Index kKeys = 10'000'000;
  SparseTable table(kKeys);
  EXPECT_EQ(table.bytes(), 0U);
  table.Use(std::vector<Index>{0, 7, 7, kKeys - 1}, std::identity());
  EXPECT_EQ(table.bytes(), kKeys / 4 + 4 * sizeof(Index));
}

}  // namespace
}  // namespace tailors::internal::test
