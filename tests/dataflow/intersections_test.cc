#include <numeric>

#include "tailors/dataflow/inner/intersections.h"
#include "tailors/product/skip_ahead.h"
#include "tests/support/plain.h"

namespace tailors::internal::test {
namespace {

TEST(Intersections, EqualBruteForce) {
  Random random(10);
  for (int trial = 0; trial < 300; ++trial) {
    const Workload workload = RandomWorkload(random, 20);
    Tracer tracer(workload, {});
    const TilingTrace tiles = tracer.Tiles(RandomTiling(random, workload)).value();
    const auto& [glb, pe] = tiles.tiling;
    std::map<std::pair<Index, Index>, std::map<Index, std::map<std::pair<Index, Index>, Count>>>
        steps_of_block;
    Count row_pairs = 0;
    const PlainTiles b_tiles = CutPlainly(workload.b(), glb.b(), pe.b());
    for (const auto& [a_corner, a] : CutPlainly(workload.a(), glb.a(), pe.a())) {
      for (const auto& [b_corner, b] : b_tiles) {
        if (a_corner.second != b_corner.second) continue;
        Count& steps = steps_of_block[{a_corner.first / glb.m, a_corner.second / glb.k}]
                                     [b_corner.first / glb.n][{a_corner.first, b_corner.first}];
        row_pairs += NonemptyRowsOf(a) * NonemptyRowsOf(b);
        for (const auto& a_row : FibersOf(a)) {
          for (const auto& b_row : FibersOf(b)) steps += PlainSteps(a_row.second, b_row.second);
        }
      }
    }
    std::vector<std::pair<Count, Count>> expected;
    for (const auto& a_tile : steps_of_block) {
      for (const auto& pair : a_tile.second) {
        auto& [sum, longest] = expected.emplace_back();
        for (const auto& block : pair.second) {
          sum += block.second;
          longest = std::max(longest, block.second);
        }
      }
    }

    const Intersections found =
        inner::TraceIntersections(workload, *tiles.a, *tiles.b, 1'000'000, 1).value();
    std::vector<std::pair<Count, Count>> steps;
    PlainOutputs sums;
    for (const TilePair& pair : found.pairs) {
      steps.emplace_back(pair.steps, pair.longest_block_steps);
      sums.nonzeros += pair.new_outputs;
      sums.spilled += pair.spilled;
    }
    const PlainOutputs outputs = CountOutputsPlainly(workload, tiles.tiling);
    ASSERT_EQ(steps, expected);
    ASSERT_EQ(found.row_pairs, row_pairs);
    ASSERT_EQ(std::pair(sums.nonzeros, sums.spilled), std::pair(outputs.nonzeros, outputs.spilled));
  }
}

TEST(Intersections, ALongFiberSkipsOnlyToItsTableEntries) {
  std::vector<Index> all(128);
  std::iota(all.begin(), all.end(), 0);
  EXPECT_EQ(SkipAheadSteps(all, std::vector<Index>{100}), 2U);  // To 100, a table entry; match.
  EXPECT_EQ(SkipAheadSteps(all, std::vector<Index>{103}), 5U);  // To 100, 101, 102, 103; match.
}

TEST(Intersections, ASampleIsCloseAndSaysSo) {
  const Workload workload(Synthetic("rmat", 2000, 12'000));
  const TilingTrace tiles =
      Tracer(workload, {}).Tiles(Tiling{{512, 1024, 512}, {128, 128, 128}}).value();
  const Intersections exact =
      inner::TraceIntersections(workload, *tiles.a, *tiles.b, Count{1} << 40, 1).value();
  const Intersections sampled =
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

}  // namespace
}  // namespace tailors::internal::test
