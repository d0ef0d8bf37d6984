#include "tailors/base/counting_sort.h"

#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(CountingSort, EqualsAStableSortAndSaysWhereEachKeyEnds) {
  using Item = std::pair<size_t, size_t>;  // Its key, and its first place.
  const auto key_of = [](const Item& item) { return item.first; };
  std::vector<Item> sorted;
  for (Count seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const size_t keys = seed % 20;
    std::vector<Item> items(keys == 0 ? 0 : UpTo(random, 50));
    for (size_t i = 0; i < items.size(); ++i) items[i] = {UpTo(random, keys) - 1, i};
    const std::vector<size_t> ends = CountingSort(items, keys, key_of, sorted);
    std::ranges::stable_sort(items, {}, key_of);
    EXPECT_EQ(sorted, items);
    ASSERT_EQ(ends.size(), keys);
    for (size_t key = 0; key < keys; ++key)
      EXPECT_EQ(ends[key], std::ranges::upper_bound(items, key, {}, key_of) - items.begin());
  }
}

}  // namespace
}  // namespace tailors::internal::test
