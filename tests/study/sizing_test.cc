#include "tailors/study/sizing.h"
#include "tailors/engine/run.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(Sizing, FindsTheFirstCapacityThatIsGoodEnough) {
  Tracer tracer(Workload(Synthetic("rmat", 2048, 12'000)), {});
  Settings settings = SettingsWith({"variants=prescient,overbooked"});
  const SizeResult found = SizeBuffer(tracer, settings, {.within = 0.2}).value();
  const Count limit = found.best_cycles * 6 / 5;
  ASSERT_EQ(found.results.size(), 2U);
  for (const VariantSize& result : found.results) {
    const CapacityPoint smallest = result.smallest.value_or(CapacityPoint());
    settings.variants = {result.variant};
    ASSERT_TRUE(settings.Set("glb.capacity", absl::StrCat(smallest.capacity)).ok());
    EXPECT_EQ(RunVariants(tracer, settings)->results[0].cycles, smallest.cycles);
    EXPECT_LE(smallest.cycles, limit);
    for (const CapacityPoint& point : result.curve)
      EXPECT_TRUE(point.capacity >= smallest.capacity || point.cycles > limit);
  }
}

}  // namespace
}  // namespace tailors::internal::test
