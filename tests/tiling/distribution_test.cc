#include "tailors/tiling/distribution.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(Distribution, EqualsASortedList) {
  Random random(12);
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<uint32_t> values(UpTo(random, 300));
    for (uint32_t& value : values) value = UpTo(random, Count{1} << random.Below(20));
    const Distribution distribution(values);
    std::sort(values.begin(), values.end());
    for (const Count percent : {1, 50, 90, 100}) {
      ASSERT_EQ(distribution.Percentile(percent),
                values[CeilDiv(values.size() * percent, 100) - 1]);
    }
    const auto [edges, tiles] = distribution.Bin(16);
    ASSERT_EQ(std::pair(edges.front(), edges.back()),
              std::pair(Count{values.front()}, Count{values.back()} + 1));
    const auto rank = [&](Count edge) {
      return static_cast<Count>(std::lower_bound(values.begin(), values.end(), edge) -
                                values.begin());
    };
    for (size_t i = 0; i < tiles.size(); ++i)
      ASSERT_EQ(tiles[i], rank(edges[i + 1]) - rank(edges[i]));
  }
}

TEST(Distribution, OfTwoPartsIsThatOfTheWhole) {
  const std::vector<uint32_t> all = {5, 1, 9000, 5, 2, 2, 7, 9000, 5};
  for (size_t cut = 0; cut <= all.size(); ++cut) {
    Distribution sum = Distribution(std::span(all).first(cut));
    sum += Distribution(std::span(all).subspan(cut));
    for (const Count above : {0, 1, 2, 4, 5, 7, 9000}) {
      EXPECT_EQ(sum.TilesAbove(above), Distribution(all).TilesAbove(above));
      EXPECT_EQ(sum.NonzerosAbove(above), Distribution(all).NonzerosAbove(above));
    }
  }
}

}  // namespace
}  // namespace tailors::internal::test
