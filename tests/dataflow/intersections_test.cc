#include <numeric>

#include "tailors/dataflow/inner/intersections.h"
#include "tailors/engine/run.h"
#include "tailors/product/fiber_pairs.h"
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
    ASSERT_EQ(inner::TotalIntersections(workload, *tiles.a, *tiles.b, 1'000'000, 1).steps,
              found.steps);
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

TEST(Intersections, SkipsTakenAtOnceAreThoseTakenOneByOne) {
  Random random(11);
  for (int trial = 0; trial < 1000; ++trial) {
    const std::vector<Index> a = RandomFiber(random);
    const std::vector<Index> b = RandomFiber(random);
    ASSERT_EQ(SkipAheadSteps(a, b), StepsOneByOne(a, b)) << trial;
  }
}

TEST(Intersections, TheGuideFindsTheFiberAtAnyWeight) {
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

TEST(Intersections, ARunThatListsNoPairsEqualsAReplayThatHasThem) {
  Tracer tracer(Workload(Synthetic("rmat", 1000, 6000)), {});
  const Settings settings =
      SettingsWith({"intersection=skip-ahead", "intersection_budget=2e4", "glb.capacity=1500",
                    "pe.capacity=200", "variants=overbooked"});
  const Trace own = TraceVariants(tracer, settings).value();
  const Intersections totals = own.variants[0].tiles->intersections.value_or(Intersections());
  EXPECT_TRUE(totals.sampled && totals.pairs.empty());
  ExpectToSurviveAFile(tracer, settings, settings);
}

}  // namespace
}  // namespace tailors::internal::test
