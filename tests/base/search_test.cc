#include "tailors/base/search.h"

#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

std::vector<Index> RisingValues(Random& random, Count count) {
  std::vector<Index> values(count);
  for (Index& value : values) value = UpTo(random, 30);
  std::ranges::sort(values);
  return values;
}

TEST(Search, CountsWhatLowerBoundFinds) {
  Random random(1);
  for (int trial = 0; trial < 300; ++trial) {
    const std::vector<Index> values = RisingValues(random, random.Below(40));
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
      values = RisingValues(random, random.Below(1 + random.Below(40)));
      lists.push_back({values.data(), values.size()});
    }
    const std::vector<Index> bounds = RisingValues(random, all.size());
    SkipBelowInStep(lists, [&](size_t i) { return bounds[i]; });
    for (size_t i = 0; i < all.size(); ++i)
      ASSERT_EQ(lists[i].first - all[i].data(),
                std::ranges::lower_bound(all[i], bounds[i]) - all[i].begin());
  }
}

TEST(Search, NarrowsListsToTheValuesWithinBounds) {
  Random random(4);
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<std::vector<Index>> all(random.Below(kListsInStep + 1));
    std::vector<SearchedList> lists;
    for (std::vector<Index>& values : all) {
      values = RisingValues(random, UpTo(random, UpTo(random, 40)));
      lists.push_back({values.data(), values.size()});
    }
    const Index begin = UpTo(random, 32) - 1;
    const Index end = begin + UpTo(random, 20) - 1;
    NarrowInStep(lists, begin, end);
    for (size_t i = 0; i < all.size(); ++i) {
      std::vector<Index> within = all[i];
      std::erase_if(within, [&](Index value) { return value < begin || value >= end; });
      ASSERT_EQ(std::vector(lists[i].first, lists[i].first + lists[i].size), within);
    }
  }
}

}  // namespace
}  // namespace tailors::internal::test
