#include <numeric>

#include "tailors/product/block_steps.h"
#include "tailors/product/skip_ahead.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

using Coordinates = std::vector<Index>;

// Up to `most` of them, from `range` values that may lie far apart, or at the end of all that there
// are.
Coordinates DrawFiber(Random& random, Count most, Index range, Index spacing, Index first) {
  std::set<Index> ks;
  for (Count i = UpTo(random, most); i > 0; --i)
    ks.insert(first + spacing * static_cast<Index>(random.Below(range)));
  return {ks.begin(), ks.end()};
}

TEST(FiberLanes, GiveTheStepsOfAWalk) {
  ForEachVectorLevel([] {
    Random random(81);
    FiberLanes lanes;
    for (int trial = 0; trial < 150; ++trial) {
      const bool very_long = trial % 75 == 74;
      const Index range = very_long ? 60'000 : UpTo(random, 900);
      const Index spacing = trial % 4 == 0 ? UpTo(random, 9000) : 1;
      const Index first = trial % 5 == 0 ? kMaxIndex - spacing * range : UpTo(random, 5000);
      const auto draw = [&](Count most) { return DrawFiber(random, most, range, spacing, first); };
      std::vector<Coordinates> held(UpTo(random, FiberLanes::kLanes));
      for (Coordinates& fiber : held) {
        if (random.Below(8) != 0) fiber = draw(very_long ? 4000 : trial % 2 == 0 ? 8 : 400);
      }
      lanes.Load(std::vector<Fiber>(held.begin(), held.end()));
      for (const Count most : {1, 8, 40, 600, very_long ? 120'000 : 3}) {
        const Coordinates other = draw(most);
        std::array<double, FiberLanes::kLanes> sums{};
        lanes.AddSteps(other, 2, sums.data());
        for (size_t lane = 0; lane < sums.size(); ++lane)
          ASSERT_EQ(sums[lane], lane < held.size() ? 2 * SkipAheadSteps(held[lane], other) : 0)
              << trial << " " << lane;
      }
    }
  });
}

struct RandomTiles {
  RandomTiles(Random& random, size_t count) : stored(count) {
    for (std::vector<Coordinates>& tile : stored) {
      tile.resize(UpTo(random, 30));
      for (Coordinates& fiber : tile)
        fiber = DrawFiber(random, random.Below(10) == 0 ? 100 : 6, 300, 1, 0);
      lists.emplace_back(std::vector<Fiber>(tile.begin(), tile.end()));
    }
  }

  std::vector<std::vector<Coordinates>> stored;
  std::vector<FiberList> lists;
};

TEST(BlockSteps, AreExactInFullAndUnbiasedWhenSampled) {
  Random random(82);
  BlockSteps steps;
  for (const size_t count : {1, 5, 32, 37}) {
    const RandomTiles a(random, count);
    const RandomTiles b(random, 3);
    std::vector<WeighedFibers> of_a;
    of_a.reserve(count);
    for (const FiberList& list : a.lists) of_a.push_back(list.All());
    const auto mean_of = [&](double draws_per_weight, int trials, bool& sampled) {
      std::vector<BlockSteps::TileOfB> of_b;
      of_b.reserve(b.lists.size());
      for (const FiberList& list : b.lists) of_b.push_back({list.All(), draws_per_weight});
      std::vector<double> sums(count * of_b.size());
      for (int trial = 0; trial < trials; ++trial) {
        steps.Estimate(of_a, of_b, random, [&](const BlockSteps::Blocks& blocks) {
          for (size_t i = 0; i < blocks.steps[0].size(); ++i) {
            sums[(blocks.first_of_a + i) * of_b.size() + blocks.of_b] +=
                (blocks.steps[0][i] + blocks.steps[1][i]) / (2 * trials);
          }
          sampled = sampled || blocks.sampled;
        });
      }
      return sums;
    };
    bool sampled = false;
    const std::vector<double> exact = mean_of(std::numeric_limits<double>::infinity(), 1, sampled);
    EXPECT_FALSE(sampled);
    const std::vector<double> estimated = mean_of(2e-4, 300, sampled);
    EXPECT_TRUE(sampled || count == 1);
    double all = 0;
    double all_estimated = 0;
    for (size_t block = 0; block < exact.size(); ++block) {
      double walked = 0;
      for (const Coordinates& x : a.stored[block / 3]) {
        for (const Coordinates& y : b.stored[block % 3])
          walked += static_cast<double>(SkipAheadSteps(x, y));
      }
      ASSERT_EQ(exact[block], walked) << count << " " << block;
      EXPECT_NEAR(estimated[block] / walked, 1, 0.3) << count << " " << block;
      all += walked;
      all_estimated += estimated[block];
    }
    EXPECT_NEAR(all_estimated / all, 1, 0.02) << count;
  }
}

TEST(BlockSteps, AreUnbiasedWhereTheTilesOfBShareSomeOfManyLayers) {
  Random random(83);
  const Matrix matrix = Synthetic("rmat", 32'768, 200'000);
  std::vector<FiberList> lists;
  for (Index tile = 0; tile < 33; ++tile) {
    std::vector<Fiber> fibers;
    for (Index row = tile; row < matrix.rows() && fibers.size() < (tile < 32 ? 420U : 200U);
         row += 33) {
      if (!matrix.ByRows().Row(row).empty()) fibers.push_back(matrix.ByRows().Row(row));
    }
    lists.emplace_back(std::move(fibers));
  }
  std::vector<WeighedFibers> of_a;
  of_a.reserve(32);
  for (size_t tile = 0; tile < 32; ++tile) of_a.push_back(lists[tile].All());
  ASSERT_EQ(of_a[0].fibers.size(), 420U);
  const auto steps_from = [&](double draws) {
    const BlockSteps::TileOfB b{lists[32].All(), draws / WeightOfPairs(of_a[0], lists[32].All())};
    double sum = 0;
    BlockSteps().Estimate(of_a, {&b, 1}, random, [&](const BlockSteps::Blocks& blocks) {
      for (const std::span<const double> half : blocks.steps)
        sum = std::accumulate(half.begin(), half.end(), sum);
    });
    return sum;
  };
  double mean = 0;
  for (int trial = 0; trial < 200; ++trial) mean += steps_from(30) / 200;
  EXPECT_NEAR(mean / steps_from(std::numeric_limits<double>::infinity()), 1, 0.015);
}

}  // namespace
}  // namespace tailors::internal::test
