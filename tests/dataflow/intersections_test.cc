#include "tailors/dataflow/inner/intersections/intersections.h"
#include "tailors/engine/run.h"
#include "tests/support/plain.h"

namespace tailors::internal::test {
namespace {

struct PlainIntersections {
  // For each pair of GLB tiles: all its steps, and those of its longest block.
  std::vector<std::pair<Count, Count>> steps;
  Count row_pairs = 0;
};

PlainIntersections IntersectPlainly(const Workload& workload, const Tiling& tiling) {
  const auto& [glb, pe] = tiling;
  using GlbPair = std::array<Index, 3>;  // m1, k1 and n1.
  using Block = std::pair<Index, Index>;
  std::map<GlbPair, std::map<Block, Count>> steps_of_blocks;
  PlainIntersections plain;
  const PlainTiles b_tiles = CutPlainly(workload.b(), glb.b(), pe.b());
  for (const auto& [a_corner, a] : CutPlainly(workload.a(), glb.a(), pe.a())) {
    for (const auto& [b_corner, b] : b_tiles) {
      if (a_corner.k != b_corner.k) continue;
      const GlbPair pair = {a_corner.row / glb.m, a_corner.k / glb.k, b_corner.row / glb.n};
      Count& steps = steps_of_blocks[pair][{a_corner.row, b_corner.row}];
      plain.row_pairs += NonemptyRowsOf(a) * NonemptyRowsOf(b);
      for (const auto& [m, a_ks] : FibersOf(a)) {
        for (const auto& [n, b_ks] : FibersOf(b)) steps += PlainSteps(a_ks, b_ks);
      }
    }
  }
  for (const auto& [pair, blocks] : steps_of_blocks) {
    auto& [sum, longest] = plain.steps.emplace_back();
    for (const auto& [block, steps] : blocks) {
      sum += steps;
      longest = std::max(longest, steps);
    }
  }
  return plain;
}

TEST(Intersections, EqualBruteForce) {
  Random random(10);
  for (int trial = 0; trial < 300; ++trial) {
    const Workload workload = RandomWorkload(random, 20);
    const TilingTrace tiles = Tracer(workload, {}).Tiles(RandomTiling(random, workload)).value();
    const PlainIntersections expected = IntersectPlainly(workload, tiles.tiling);
    const inner::Intersections found =
        inner::TraceIntersections(workload, *tiles.a, *tiles.b, 1'000'000, 1).value();
    std::vector<std::pair<Count, Count>> steps;
    PlainOutputs sums;
    for (const inner::TilePair& pair : found.pairs) {
      steps.emplace_back(pair.steps, pair.longest_block_steps);
      sums.nonzeros += pair.new_outputs;
      sums.spilled += pair.spilled;
    }
    const PlainOutputs outputs = CountOutputsPlainly(workload, tiles.tiling);
    ASSERT_EQ(steps, expected.steps);
    ASSERT_EQ(found.row_pairs, expected.row_pairs);
    ASSERT_EQ(inner::TotalIntersections(workload, *tiles.a, *tiles.b, 1'000'000, 1).steps,
              found.steps);
    ASSERT_EQ(std::pair(sums.nonzeros, sums.spilled), std::pair(outputs.nonzeros, outputs.spilled));
  }
}

TEST(Intersections, ASampleIsCloseAndSaysSo) {
  const Workload workload(Synthetic("rmat", 2000, 12'000));
  const TilingTrace tiles =
      Tracer(workload, {}).Tiles(Tiling{{512, 1024, 512}, {128, 128, 128}}).value();
  const inner::Intersections exact =
      inner::TraceIntersections(workload, *tiles.a, *tiles.b, Count{1} << 40, 1).value();
  const inner::Intersections sampled =
      inner::TraceIntersections(workload, *tiles.a, *tiles.b, exact.row_pairs / 20, 1).value();
  EXPECT_FALSE(exact.sampled);
  EXPECT_TRUE(sampled.sampled);
  EXPECT_NEAR(Ratio(sampled.steps, exact.steps), 1, 0.01);
}

TEST(Intersections, HubsDoNotMakeASampledScheduleLong) {
  Tracer tracer(Workload(Synthetic("rmat", 4096, 40'000)), {});
  const auto cycles = [&](const Layout& layout, absl::string_view budget, int seed) {
    const Settings settings =
        SettingsWith({"intersection=skip-ahead", budget, absl::StrCat("seed=", seed)});
    return tracer.Evaluate(layout, settings)->timing.total;
  };
  for (const Layout& layout : {Layout(Tiling{{256, 4096, 256}, {32, 4096, 32}}),
                               Layout(RunTiling{{4096, 512}, {4096, 512}})}) {
    const double exact = cycles(layout, "intersection_budget=1e9", 1);
    for (int seed = 1; seed <= 3; ++seed)
      EXPECT_NEAR(cycles(layout, "intersection_budget=2e5", seed) / exact, 1, 0.05);
  }
}

TEST(Intersections, ARunThatListsNoPairsEqualsAReplayThatHasThem) {
  Tracer tracer(Workload(Synthetic("rmat", 1000, 6000)), {});
  const Settings settings =
      SettingsWith({"intersection=skip-ahead", "intersection_budget=2e4", "glb.capacity=1500",
                    "pe.capacity=200", "variants=overbooked"});
  const Trace own = TraceVariants(tracer, settings).value();
  const inner::Intersections totals = *inner::CountsOf(*own.variants[0].tiles).intersections;
  EXPECT_TRUE(totals.sampled && totals.pairs.empty());
  ExpectToSurviveAFile(tracer, settings, settings);
}

}  // namespace
}  // namespace tailors::internal::test
