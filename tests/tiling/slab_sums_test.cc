#include "tailors/tiling/slab_sums.h"

#include <map>

#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(SlabSums, DrainAsAPlainMapDoes) {
  Random random(71);
  for (const Index slabs : {1, 64, 65, 4096, 4097, 1'000'000}) {
    SlabSums<Count> sums(slabs);
    for (int trial = 0; trial < 40; ++trial) {
      std::vector<Index> touched(random.Below(trial % 2 == 0 ? 6 : 300));
      for (Index& slab : touched) slab = random.Below(slabs);
      if (trial % 5 == 0) std::ranges::sort(touched);
      std::map<Index, Count> expected;
      sums.Add([&](auto add) {
        for (const Index slab : touched) {
          const Count amount = UpTo(random, 9);
          add(slab, amount);
          expected[slab] += amount;
        }
      });
      std::vector<std::pair<Index, Count>> drained;
      sums.Drain([&](Index slab, Count sum) { drained.emplace_back(slab, sum); });
      ASSERT_THAT(drained, ::testing::ElementsAreArray(expected)) << slabs;
    }
  }
}

}  // namespace
}  // namespace tailors::internal::test
