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

TEST(Sizing, EachPointHasTheIntervalOfItsRun) {
  Tracer tracer(Workload(Synthetic("rmat", 1024, 4000)), {});
  Settings settings =
      SettingsWith({"variants=prescient", "schedule_budget=2e4", "dram.bytes_per_cycle=4000"});
  const VariantSize size = SizeBuffer(tracer, settings, {}).value().results[0];
  EXPECT_LT(size.curve[0].cycles_low, size.curve[0].cycles_high);
  for (const CapacityPoint& point : size.curve) {
    ASSERT_TRUE(settings.Set("glb.capacity", absl::StrCat(point.capacity)).ok());
    const Estimate cycles =
        RunVariants(tracer, settings)->results[0].schedule.value_or(ScheduleResult()).cycles_count;
    EXPECT_EQ(std::pair(point.cycles_low, point.cycles_high), std::pair(cycles.low, cycles.high));
  }
}

TEST(Sizing, FarCapacitiesMayBeRoughOrLeftOutAndTheAnswerIsTheSame) {
  Tracer tracer(Workload(Synthetic("rmat", 2048, 12'000)), {});
  const Settings settings =
      SettingsWith({"variants=prescient", "shape=square", "schedule_budget=2e4"});
  const auto size = [&](FarPoints far_points) {
    return SizeBuffer(tracer, settings, {.far_points = far_points}).value().results[0];
  };
  const VariantSize full = size(FarPoints::kInFull);
  const VariantSize rough = size(FarPoints::kRough);
  const VariantSize near = size(FarPoints::kLeftOut);
  for (const VariantSize* other : {&rough, &near}) {
    EXPECT_EQ(other->smallest.value_or(CapacityPoint()).capacity,
              full.smallest.value_or(CapacityPoint{1}).capacity);
  }
  EXPECT_LT(near.curve.size(), full.curve.size());
  ASSERT_EQ(rough.curve.size(), full.curve.size());
  EXPECT_TRUE(rough.curve[0].rough);
  for (size_t i = 0; i < full.curve.size(); ++i) {
    EXPECT_FALSE(full.curve[i].rough);
    EXPECT_NEAR(Ratio(rough.curve[i].cycles, full.curve[i].cycles), 1,
                rough.curve[i].rough ? 0.06 : 0);
  }
}

}  // namespace
}  // namespace tailors::internal::test
