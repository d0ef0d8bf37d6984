#include "tailors/base/search.h"
#include "tailors/base/bits.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(Search, CountsWhatLowerBoundFinds) {
  Random random(1);
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<Index> values(random.Below(40));
    for (Index& value : values) value = UpTo(random, 30);
    std::ranges::sort(values);
    for (Index bound = 0; bound < 33; ++bound) {
      ASSERT_EQ(CountBelow<Index>(values, bound),
                static_cast<size_t>(std::ranges::lower_bound(values, bound) - values.begin()));
    }
  }
}

TEST(Search, InStepEndsWhereLowerBoundDoes) {
  Random random(3);
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<std::vector<Index>> all(random.Below(6));
    std::vector<SearchedList> lists;
    for (std::vector<Index>& values : all) {
      values.resize(random.Below(1 + random.Below(40)));
      for (Index& value : values) value = UpTo(random, 30);
      std::ranges::sort(values);
      lists.push_back({values.data(), values.size()});
    }
    const Index bound = UpTo(random, 32);
    SkipBelowInStep(lists, bound);
    for (size_t i = 0; i < all.size(); ++i)
      ASSERT_EQ(lists[i].first - all[i].data(),
                std::ranges::lower_bound(all[i], bound) - all[i].begin());
  }
}

TEST(Bits, AreCountedAsTheStandardDoes) {
  Random random(2);
  EXPECT_EQ(CountBits(0), 0U);
  EXPECT_EQ(CountBits(~uint64_t{0}), 64U);
  for (int trial = 0; trial < 1000; ++trial) {
    const uint64_t word = random.Next() >> (trial % 64);
    ASSERT_EQ(CountBits(word), static_cast<Count>(std::popcount(word)));
  }
}

}  // namespace
}  // namespace tailors::internal::test
