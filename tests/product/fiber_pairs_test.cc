#include "tailors/product/fiber_pairs.h"
#include <numeric>
#include "tailors/product/skip_ahead.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(FiberPairs, ALongFiberSkipsOnlyToItsTableEntries) {
  std::vector<Index> all(128);
  std::iota(all.begin(), all.end(), 0);
  EXPECT_EQ(SkipAheadSteps(all, std::vector<Index>{100}), 2U);  // To 100, a table entry; match.
  EXPECT_EQ(SkipAheadSteps(all, std::vector<Index>{103}), 5U);  // To 100, 101, 102, 103; match.
}

// One step at a time, as the scanners take them.
Count StepsOneByOne(std::span<const Index> a, std::span<const Index> b) {
  const auto skip = [](std::span<const Index> fiber, size_t from, Index target) {
    const size_t stride = CeilDiv(fiber.size(), kSkipTableEntries);
    const auto wanted =
        static_cast<size_t>(std::ranges::lower_bound(fiber, target) - fiber.begin());
    return std::max(from + 1, wanted / stride * stride);
  };
  Count steps = 0;
  for (size_t i = 0, j = 0; i < a.size() && j < b.size(); ++steps) {
    if (a[i] == b[j]) {
      ++i;
      ++j;
    } else if (a[i] < b[j]) {
      i = skip(a, i, b[j]);
    } else {
      j = skip(b, j, a[i]);
    }
  }
  return steps;
}

std::vector<Index> RandomFiber(Random& random) {
  std::set<Index> ks;
  const Index range = UpTo(random, 600);
  for (Index i = UpTo(random, random.Below(2) == 0 ? 6 : 300); i > 0; --i)
    ks.insert(UpTo(random, range));
  return {ks.begin(), ks.end()};
}

TEST(FiberPairs, SkipsTakenAtOnceAreThoseTakenOneByOne) {
  Random random(11);
  for (int trial = 0; trial < 1000; ++trial) {
    const std::vector<Index> a = RandomFiber(random);
    const std::vector<Index> b = RandomFiber(random);
    ASSERT_EQ(SkipAheadSteps(a, b), StepsOneByOne(a, b)) << trial;
  }
}

TEST(FiberPairs, TheGuideFindsTheFiberAtAnyWeight) {
  Random random(12);
  std::vector<std::vector<Index>> stored(50);
  for (std::vector<Index>& fiber : stored) fiber = RandomFiber(random);
  const FiberList list(std::vector<Fiber>(stored.begin(), stored.end()));
  for (int trial = 0; trial < 2000; ++trial) {
    const Count last = UpTo(random, stored.size());
    const WeighedFibers some = list.Slice(random.Below(last), last);
    const uint64_t position = trial % 9 == 0 ? ~uint64_t{0} : random.Next();
    const Count weight =
        some.weight_before[0] + static_cast<Count>(Wide{position} * some.weight() >> 64);
    const size_t found = some.At(position);
    ASSERT_LE(some.weight_before[found], weight);
    ASSERT_GT(some.weight_before[found + 1], weight);
  }
}

}  // namespace
}  // namespace tailors::internal::test
