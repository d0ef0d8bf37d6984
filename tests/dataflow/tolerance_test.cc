// Sampled cycles against those of tolerance=0, in which nothing is sampled.
#include "tailors/engine/run.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

constexpr std::array kDesigns = {"intersection=ideal", "intersection=skip-ahead",
                                 "dataflow=row-wise"};

TEST(Tolerance, SampledCyclesAreWithinItAndTheirIntervalHolds) {
  Tracer tracer(Workload(Synthetic("rmat", 2048, 16'000)), {});
  int cases = 0;
  int held = 0;
  for (const char* design : kDesigns) {
    for (const char* tiles :
         {"64,2048,64:4,2048,4", "128,128,128:32,32,32", "2048,2048,2048:64,2048,2"}) {
      const auto cycles = [&](absl::string_view tolerance, int seed) {
        const Settings settings =
            SettingsWith({design, "dram.bytes_per_cycle=400", "dram.latency_cycles=4",
                          "pe.capacity=64", tolerance, absl::StrCat("seed=", seed)});
        return tracer.Evaluate(*ParseTiling(tiles), settings)->cycles;
      };
      const Estimate whole = cycles("tolerance=0", 1);
      ASSERT_FALSE(whole.sampled);
      for (int seed = 1; seed <= 4; ++seed, ++cases) {
        const Estimate sampled = cycles("tolerance=2%", seed);
        EXPECT_NEAR(Ratio(sampled.value, whole.value), 1, 0.03) << design << " " << tiles;
        EXPECT_LE(Ratio(sampled.half_width(), sampled.value), 0.02) << design << " " << tiles;
        held += sampled.low <= whole.value && whole.value <= sampled.high ? 1 : 0;
      }
    }
  }
  EXPECT_GE(held, 0.9 * cases);
}

// The dense rows have nearly all the multiplies, and the sparse ones most of the outputs.
TEST(Tolerance, HoldsForADenseBlockAmongSparseRows) {
  Random random(5);
  Points points;
  for (Index row = 0; row < 8000; ++row) {
    const bool dense = row % 100 == 0;
    for (Index i = 0; i < (dense ? 300 : 2); ++i)
      points.emplace(row, dense ? i : 300 + random.Below(8000));
  }
  Tracer tracer(Workload(MatrixOf(8000, 8300, points)), {});
  const auto cycles = [&](absl::string_view tolerance, int seed) {
    const Settings settings =
        SettingsWith({"glb.capacity.z=256", tolerance, absl::StrCat("seed=", seed)});
    return tracer.Evaluate(*ParseTiling("8000,8300,8000:128,8300,128"), settings)->timing.total;
  };
  const double whole = cycles("tolerance=0", 1);
  for (int seed = 1; seed <= 20; ++seed)
    EXPECT_NEAR(cycles("tolerance=2%", seed) / whole, 1, 0.02) << seed;
}

TEST(Tolerance, NoSeedChangesCyclesThatAreCalledExact) {
  Random random(24);
  std::array<int, 2> by_method{};
  for (int trial = 0; trial < 150; ++trial) {
    Tracer tracer(RandomWorkload(random, 60), {});
    Settings settings = SettingsWith({kDesigns[trial % kDesigns.size()],
                                      trial % 5 == 0 ? "tolerance=0" : "tolerance=2%",
                                      "pe.capacity=12", "glb.capacity=90"});
    settings.architecture.pes = UpTo(random, 9);
    const Tiling tiling = RandomTiling(random, tracer.workload());
    const Estimate first = tracer.Evaluate(tiling, settings)->cycles;
    ++by_method[first.sampled ? 1 : 0];
    ASSERT_FALSE(first.sampled && settings.tolerance == 0) << trial;
    if (first.sampled) continue;
    settings.tiler.seed = 99;
    ASSERT_EQ(tracer.Evaluate(tiling, settings)->cycles.value, first.value) << trial;
  }
  EXPECT_THAT(by_method, testing::Each(testing::Gt(10)));
}

}  // namespace
}  // namespace tailors::internal::test
