#include "tailors/model/keep_policy.h"

#include <numeric>

#include "tailors/engine/run.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

// The worst policy, and neither of the built-in ones.
class KeepLeastRead : public KeepPolicy {
 public:
  std::string name() const override { return "least-read"; }
  Count Priority(Count reads) const override { return ~reads; }
};

// Different numbers of reads share a priority.
class KeepOddlyRead : public KeepPolicy {
 public:
  std::string name() const override { return "oddly-read"; }
  Count Priority(Count reads) const override { return reads % 2; }
};

// A built-in policy without its promises, and so without the shortcuts.
class WithoutShortcuts : public KeepPolicy {
 public:
  explicit WithoutShortcuts(Keep keep) : policy_(KeepPolicies()[keep]) {}
  std::string name() const override { return "plain"; }
  Count Priority(Count reads) const override { return policy_.Priority(reads); }

 private:
  const KeepPolicy& policy_;
};

Settings OverbookedSettings(Random& random, const Workload& workload, int trial) {
  Settings settings;
  settings.architecture = RandomArchitecture(random);
  settings.architecture.levels = Levels::kCoupled;
  settings.architecture.buffer = Idiom::kTailor;
  if (trial % 3 == 0) settings.architecture.dataflow = LoopNest::kRowWise;
  settings.tiles = RandomTiling(random, workload);
  return settings;
}

Count FetchedUnder(const std::string& policy, Tracer& tracer, Settings settings) {
  EXPECT_TRUE(settings.Set("keep", policy).ok());
  const VariantResult result = RunVariants(tracer, settings).value().results.at(0);
  return result.nonzeros.dram.a + result.nonzeros.dram.b;
}

TEST(KeepPolicy, OrderEqualsAPlainStableSort) {
  Random random(3);
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<Count> reads(random.Below(30));
    for (Count& count : reads) count = random.Below(1 + trial % 40);
    std::vector<size_t> plain(reads.size());
    std::iota(plain.begin(), plain.end(), 0);
    ASSERT_EQ(KeepPolicies()[Keep::kFirst].Order(reads), plain);
    std::ranges::stable_sort(plain, [&](size_t x, size_t y) { return reads[x] > reads[y]; });
    ASSERT_EQ(KeepPolicies()[Keep::kMostRead].Order(reads), plain);
  }
}

TEST(KeepPolicy, ShortcutsChangeNoCount) {
  Random random(4);
  for (const Keep keep : {Keep::kFirst, Keep::kMostRead}) {
    const WithoutShortcuts plain(keep);
    const auto registered = KeepPolicies().Add(plain);
    for (int trial = 0; trial < 100; ++trial) {
      Tracer tracer(RandomWorkload(random, 24), {});
      const Settings settings = OverbookedSettings(random, tracer.workload(), trial);
      ASSERT_EQ(FetchedUnder("plain", tracer, settings),
                FetchedUnder(KeepPolicies()[keep].name(), tracer, settings))
          << trial;
    }
  }
}

TEST(KeepPolicy, AFurtherOneIsFollowedByTheEquationsAndBothSimulators) {
  const KeepLeastRead least_read;
  const KeepOddlyRead oddly_read;
  const auto first_added = KeepPolicies().Add(least_read);
  const auto second_added = KeepPolicies().Add(oddly_read);
  Random random(5);
  int worse_than_both = 0;
  for (int trial = 0; trial < 200; ++trial) {
    Tracer tracer(RandomWorkload(random, 24), {});
    Settings settings = OverbookedSettings(random, tracer.workload(), trial);
    ASSERT_TRUE(settings.Set("keep", trial % 2 == 0 ? "least-read" : "oddly-read").ok());
    ASSERT_NO_FATAL_FAILURE(ExpectVerified(tracer, settings)) << trial;
    const Count first = FetchedUnder("first", tracer, settings);
    const Count worst = FetchedUnder("least-read", tracer, settings);
    ASSERT_LE(FetchedUnder("most-read", tracer, settings), first);
    ASSERT_GE(worst, first);
    worse_than_both += worst > first ? 1 : 0;
  }
  EXPECT_GT(worse_than_both, 10);
}

}  // namespace
}  // namespace tailors::internal::test
