#include "tailors/dataflow/inner/gangs/open_outputs.h"
#include "nlohmann/json.hpp"
#include "tailors/dataflow/inner/counts_file.h"
#include "tailors/trace/trace_format.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TilingTrace WithOpenOutputs(TilingTrace tiles, inner::OpenOutputs open) {
  inner::Counts counts;
  counts.open_outputs = Share(std::move(open));
  tiles.counts = Share(std::move(counts));
  return tiles;
}

TEST(OpenOutputs, SampledOverflowHasAnIntervalThatHolds) {
  Tracer tracer(Workload(Synthetic("rmat", 2048, 20'000)), {});
  const auto overflow = [&](absl::string_view counts, int seed) {
    const Settings settings = SettingsWith(
        {"glb.capacity.z=500", "accounting=operands", counts, absl::StrCat("seed=", seed)});
    return tracer.Evaluate(Tiling{{2048, 2048, 512}, {2, 256, 64}}, settings)->traffic.overflowed;
  };
  const Estimate exact = overflow("output_counts=exact", 1);
  ASSERT_FALSE(exact.sampled);
  int held = 0;
  for (int seed = 1; seed <= 20; ++seed) {
    const Estimate found = overflow("output_counts=sampled", seed);
    EXPECT_TRUE(found.sampled);
    EXPECT_NEAR(Ratio(found.value, exact.value), 1, 0.1);
    held += found.low <= exact.value && exact.value <= found.high ? 1 : 0;
  }
  EXPECT_GE(held, 18);
}

TEST(OpenOutputs, OverflowIsTheSameWithoutTheLevelsThatHaveRoom) {
  Random random(31);
  int overflowing = 0;
  int shortened = 0;
  for (int trial = 0; trial < 400; ++trial) {
    Tracer tracer(RandomWorkload(random, 40), {});
    const TilingTrace tiles = tracer.Tiles(RandomTiling(random, tracer.workload())).value();
    const Architecture machine =
        SettingsWith({"pe.count=1", absl::StrCat("glb.capacity.z=", 1 + random.Below(12))})
            .architecture;
    const CountOptions options{.method = trial % 2 == 0 ? Counting::kExact : Counting::kSampled,
                               .min_rows = 64};
    const auto count = [&](Count least_room) {
      const TilingTrace counted = WithOpenOutputs(
          tiles, inner::CountOpenOutputs(tracer.Counter(), tiles, options, least_room));
      const Estimate found = inner::OverflowOf(counted, machine);
      return std::pair(std::array{found.value, found.low, found.high},
                       inner::CountsOf(counted).open_outputs->parts.back().levels);
    };
    const auto [whole, all_levels] = count(0);
    const auto [part, some_levels] = count(inner::ShareOfARow(tiles, machine));
    ASSERT_EQ(part, whole) << trial;
    overflowing += whole[0] > 0 ? 1 : 0;
    const auto stays = [](const std::vector<inner::OpenOutputs::Level>& levels) {
      Count sum = 0;
      for (const inner::OpenOutputs::Level& level : levels) sum += level.stays;
      return sum;
    };
    shortened += stays(some_levels) < stays(all_levels) ? 1 : 0;
  }
  EXPECT_GT(overflowing, 20);
  EXPECT_GT(shortened, 20);
}

TEST(OpenOutputs, OverflowEstimatedWithinRowsOfBlocksIsCloseAndSurvivesAFile) {
  Tracer tracer(Workload(Synthetic("uniform", 9000, 900'000)), {});
  const Settings settings = SettingsWith({"variants=fixed", "tiles=9000,9000,9000:4500,3000,4500",
                                          "pe.capacity=99", "output_budget=1e6"});
  const TilingTrace tiles = tracer.Tiles(settings.tiles.value_or(Tiling())).value();
  const auto overflow = [&](const CountOptions& options) {
    const TilingTrace counted =
        WithOpenOutputs(tiles, inner::CountOpenOutputs(tracer.Counter(), tiles, options, 0));
    EXPECT_EQ(inner::CountsOf(counted).open_outputs->half_width > 0,
              options.method != Counting::kExact);
    return inner::OverflowOf(counted, settings.architecture);
  };
  const Count exact = overflow({Counting::kExact}).value;
  int held = 0;
  for (uint64_t seed = 0; seed < 10; ++seed) {
    const Estimate found = overflow({.method = Counting::kSampled, .seed = seed, .min_rows = 128});
    EXPECT_NEAR(Ratio(found.value, exact), 1, 0.03);
    held += found.low <= exact && exact <= found.high ? 1 : 0;
  }
  EXPECT_GE(held, 8);

  TilingTrace stored = WithOpenOutputs(tiles, {{{1, {{7, 2}}}}, 123});
  Json header = Json::object();
  std::string bytes;
  inner::WriteCounts(stored, header, bytes);
  NumberReader reader(bytes);
  stored.counts = inner::ReadCounts(tiles, header, kTraceVersion, reader).value();
  const inner::Counts& read = inner::CountsOf(stored);
  ASSERT_NE(read.open_outputs, nullptr);
  EXPECT_EQ(read.open_outputs->half_width, 123U);
  EXPECT_EQ(read.open_outputs->parts.at(0).levels.at(0).outputs, 7U);
}

TEST(OpenOutputs, SomeGlbSlabsStandForACostlyRowOfBlocks) {
  Tracer tracer(Workload(Synthetic("rmat", 16'384, 400'000)), {});
  const Architecture machine = SettingsWith({"glb.capacity.z=100", "pe.capacity=9"}).architecture;
  const TilingTrace tiles = tracer.Tiles(ParseTiling("128,128,128:64,32,32").value()).value();
  const auto count = [&](const CountOptions& options) {
    return WithOpenOutputs(tiles, inner::CountOpenOutputs(tracer.Counter(), tiles, options, 0));
  };
  const Count exact = inner::OverflowOf(count({Counting::kExact}), machine).value;
  int held = 0;
  double mean = 0;
  for (uint64_t seed = 0; seed < 12; ++seed) {
    const Estimate found = inner::OverflowOf(
        count({.method = Counting::kSampled, .seed = seed, .min_rows = 1024}), machine);
    mean += Ratio(found.value, exact) / 12;
    held += found.low <= exact && exact <= found.high ? 1 : 0;
  }
  EXPECT_NEAR(mean, 1, 0.06);
  EXPECT_GE(held, 11);
}

}  // namespace
}  // namespace tailors::internal::test
