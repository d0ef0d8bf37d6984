// Gangs that are measured by a glance, against the same gangs measured in full.
#include "tailors/dataflow/inner/gangs/gang_sampler.h"
#include "tailors/engine/run.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

// The steps and the outputs of a sample, and those of the first holding and of the first GLB tile
// of B.
std::array<double, 4> SumsOf(const inner::GangSample& sample) {
  std::array<double, 4> sums{};
  for (const inner::GangWork& gang : sample.drawn) {
    auto block = gang.blocks.begin();
    for (const inner::GangColumn& column : gang.columns) {
      const double weight = gang.weight * column.weight;
      const double outputs = weight * static_cast<double>(column.new_outputs);
      sums[1] += outputs;
      sums[3] += gang.b_tile.place == 0 ? outputs : 0;
      for (Count i = 0; i < column.blocks; ++i, ++block) {
        sums[0] += weight * static_cast<double>(block->steps);
        sums[2] += block->holding == 0 ? weight * static_cast<double>(block->steps) : 0;
      }
    }
  }
  return sums;
}

TEST(Glance, ItsStepsAndOutputsAreRightOnAverage) {
  Tracer tracer(Workload(Synthetic("rmat", 8192, 70'000)), {});
  const Layout grid = ParseTiling("8192,8192,4096:512,8192,512").value();
  for (const Layout& layout : {grid, Layout(RunTiling{{70'000, 5'000}, {40'000, 5'000}})}) {
    const TilingTrace tiles = tracer.Counted(layout, {}, Coverage::kThisMachine).value();
    const inner::GangKind kind = inner::KindOf(tiles, {});
    const auto whole =
        SumsOf(inner::GangSampler(tracer.Counter(), tiles, kind, {}).Sample(SampleLevel::Whole()));
    std::array<double, 4> mean{};
    constexpr uint64_t kSeeds = 8;
    for (uint64_t seed = 0; seed < kSeeds; ++seed) {
      const inner::GangSample sample =
          inner::GangSampler(tracer.Counter(), tiles, kind, {.seed = seed})
              .Sample(SampleLevel::Glance());
      ASSERT_TRUE(std::ranges::all_of(sample.drawn, &inner::GangWork::glanced));
      std::ranges::transform(mean, SumsOf(sample), mean.begin(),
                             [](double sum, double more) { return sum + more / kSeeds; });
    }
    for (size_t i = 0; i < mean.size(); ++i) EXPECT_NEAR(mean[i] / whole[i], 1, 0.02) << i;
  }
}

// With small PE buffers, the many blocks of a step or two that a glance misses hold up the columns.
TEST(Glance, TheCyclesAreWithinTheirIntervalWhateverBoundsThem) {
  Tracer tracer(Workload(Synthetic("uniform", 20'000, 80'000)), {});
  const Tiling tiling = ParseTiling("20000,20000,10000:64,20000,64").value();
  for (const char* machine : {"pe.count=128", "pe.count=8", "pe.capacity=320",
                              "glb.latency_cycles=2000", "dram.bytes_per_cycle=4000"}) {
    const Count whole =
        tracer.Evaluate(tiling, SettingsWith({machine, "tolerance=0"}))->cycles.value;
    const Estimate sampled = tracer.Evaluate(tiling, SettingsWith({machine}))->cycles;
    EXPECT_THAT(whole, AllOf(testing::Ge(sampled.low), testing::Le(sampled.high))) << machine;
    EXPECT_LE(Ratio(sampled.half_width(), sampled.value), 0.02) << machine;
  }
}

TEST(Glance, AReplayEqualsTheRun) {
  Tracer tracer(Workload(Synthetic("uniform", 20'000, 80'000)), {});
  const Settings settings = SettingsWith({"variants=P"});
  ExpectToSurviveAFile(tracer, settings, settings);
}

// The mean over some seeds of the sample's new outputs and spills, over those of the whole run.
std::array<double, 2> OutputsOverWhole(Tracer& tracer, const TilingTrace& tiles,
                                       const inner::GangKind& kind, SampleLevel level) {
  const auto outputs_of = [&](SampleLevel size, uint64_t seed) {
    std::array<double, 2> sums{1, 1};
    for (const inner::GangWork& gang :
         inner::GangSampler(tracer.Counter(), tiles, kind, {.seed = seed}).Sample(size).drawn) {
      for (const inner::GangColumn& column : gang.columns) {
        sums[0] += gang.weight * column.weight * static_cast<double>(column.new_outputs);
        sums[1] += gang.weight * column.weight * static_cast<double>(column.spilled);
      }
    }
    return sums;
  };
  const std::array<double, 2> whole = outputs_of(SampleLevel::Whole(), 0);
  constexpr uint64_t kSeeds = 8;
  std::array<double, 2> mean{};
  for (uint64_t seed = 0; seed < kSeeds; ++seed) {
    const std::array<double, 2> sums = outputs_of(level, seed);
    for (size_t i = 0; i < 2; ++i) mean[i] += sums[i] / whole[i] / kSeeds;
  }
  return mean;
}

TEST(Glance, AtGrownTilesItsOutputsAndSpillsAreRightOnAverage) {
  Tracer tracer(Workload(Synthetic("uniform", 4096, 60'000)), {});
  const Settings settings = SettingsWith({"glb.capacity=25000", "pe.capacity=1500"});
  const TilingTrace tiles =
      tracer.Counted(GrowthOn(settings.architecture), settings, Coverage::kThisMachine).value();
  ASSERT_GT(tiles.spilled.value, 100'000U);
  const inner::GangKind kind = inner::KindOf(tiles, settings.architecture);
  const inner::GangSample sample =
      inner::GangSampler(tracer.Counter(), tiles, kind, {}).Sample(SampleLevel::Glance());
  ASSERT_TRUE(std::ranges::any_of(sample.drawn, &inner::GangWork::glanced));
  EXPECT_THAT(OutputsOverWhole(tracer, tiles, kind, SampleLevel::Glance()),
              testing::Each(testing::DoubleNear(1, 0.03)));
}

TEST(Glance, UnderSkipAheadItsOutputsAreRightOnAverage) {
  Tracer tracer(Workload(Synthetic("uniform", 9000, 40'000)), {});
  const Settings settings = SettingsWith({"intersection=skip-ahead"});
  const TilingTrace tiles =
      tracer.Tiles(ParseTiling("9000,9000,9000:150,9000,4500").value()).value();
  EXPECT_THAT(OutputsOverWhole(tracer, tiles, inner::KindOf(tiles, settings.architecture), {}),
              testing::Each(testing::DoubleNear(1, 0.01)));
}

// The lumps in which a glance finds the outputs overflow so small a room, though the real ones do
// not.
TEST(Glance, UnderSkipAheadTheIntervalCoversWaitsForLumpsOfOutputs) {
  Tracer tracer(Workload(Synthetic("uniform", 3000, 9000)), {});
  const Tiling tiling = ParseTiling("3000,3000,3000:100,3000,20").value();
  for (const char* room : {"glb.capacity.z=8", "glb.capacity.z=100000"}) {
    const auto cycles = [&](const char* accuracy) {
      return tracer
          .Evaluate(tiling, SettingsWith({"intersection=skip-ahead", "dram.bytes_per_cycle=8",
                                          "schedule_budget=200", room, accuracy}))
          ->cycles;
    };
    const Estimate sampled = cycles("tolerance=2%");
    EXPECT_THAT(cycles("tolerance=0").value,
                AllOf(testing::Ge(sampled.low), testing::Le(sampled.high)))
        << room;
  }
}

}  // namespace
}  // namespace tailors::internal::test
