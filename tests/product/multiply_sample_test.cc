#include <numeric>

#include "tailors/product/output_counts.h"
#include "tailors/product/spills/later_slabs.h"
#include "tests/support/plain.h"

namespace tailors::internal::test {
namespace {

// Looks at every multiply, a few at a time.
std::vector<DrawnOutput> AllFirstMultiplies(const OutputCounter& counter, Index k_extent) {
  MultiplyDrawer drawer(counter.workload(), counter.Numbering(), k_extent);
  std::vector<DrawnOutput> all;
  for (Count first = 0; first < counter.multiplies(); first += 37) {
    std::vector<Count> numbers(std::min<Count>(37, counter.multiplies() - first));
    std::iota(numbers.begin(), numbers.end(), first);
    std::ranges::copy(drawer.FirstAmong(numbers), std::back_inserter(all));
  }
  return all;
}

Workload SomeWorkload(int trial, Random& random) {
  return trial % 40 == 0 ? Workload(Synthetic("rmat", 512, 3000)) : RandomWorkload(random, 30);
}

TEST(MultiplyDrawer, FindsTheFirstMultiplyOfEachOutput) {
  Random random(5);
  for (int trial = 0; trial < 120; ++trial) {
    const Workload workload = SomeWorkload(trial, random);
    const Index k_extent = trial % 3 == 0 ? kMaxIndex : UpTo(random, workload.k() + 1);
    std::vector<std::array<Index, 3>> expected;
    std::set<std::array<Index, 3>> reached;
    for (const auto& [row, k] : PointsOf(workload.a())) {
      for (const Index column : workload.b_by_k().Row(k)) {
        if (reached.insert({row, k / k_extent, column}).second)
          expected.push_back({row, k, column});
      }
    }
    std::vector<std::array<Index, 3>> found;
    for (const DrawnOutput& output : AllFirstMultiplies(OutputCounter(workload), k_extent))
      found.push_back({output.row, output.k, output.column});
    ASSERT_EQ(found, expected) << trial;
  }
}

TEST(MultiplyDrawer, FindsMultipliesThatLieFarApart) {
  Random random(9);
  Points long_rows;  // With empty rows between them, and at both ends.
  for (Index k = 0; k < 9000; ++k) long_rows.insert({{3, k}, {5 + k % 2, k}});
  for (const Matrix& a : {Synthetic("road", 30'000, 80'000), Synthetic("uniform", 90'000, 900),
                          MatrixOf(9, 9000, long_rows)}) {
    const Workload workload(a);
    std::vector<std::array<Index, 3>> all;
    std::vector<Count> before = {0};
    for (Index row = 0; row < workload.m(); ++row) {
      for (const Index k : workload.a().Row(row)) {
        for (const Index column : workload.b_by_k().Row(k)) all.push_back({row, k, column});
      }
      before.push_back(all.size());
    }
    const OutputCounter counter(workload);
    ASSERT_TRUE(std::ranges::equal(counter.Numbering().before, before));
    std::vector<Count> numbers;
    for (Count number = 0; number + 1 < all.size();
         number += UpTo(random, UpTo(random, all.size() / 20)))
      numbers.push_back(number);
    numbers.push_back(all.size() - 1);
    MultiplyDrawer drawer(workload, counter.Numbering(), kMaxIndex);
    drawer.FirstAmong(numbers);
    for (Index draw = 0; draw < numbers.size(); ++draw) {
      const DrawnOutput found = drawer.MultiplyOf(draw);
      ASSERT_EQ((std::array{found.row, found.k, found.column}), all[numbers[draw]]);
    }
  }
}

TEST(LaterSlabs, AddUpToThePlainSpills) {
  Random random(6);
  const std::array kTilings = {"64,16,64:32,4,32", "512,200,512:64,1,64", "100,1,100:50,1,1"};
  for (int trial = 0; trial < 120; ++trial) {
    const Workload workload = SomeWorkload(trial, random);
    const Tiling tiling = trial % 40 == 0 ? ParseTiling(kTilings[trial / 40]).value()
                                          : RandomTiling(random, workload);
    Tracer tracer(workload, {});
    const TilingTrace tiles = tracer.Tiles(tiling).value();
    const TiledProduct tiled{workload, std::get<Nest>(tiles.a->cut), std::get<Nest>(tiles.b->cut),
                             tiles.a->pe.tiles, tiles.b->pe.tiles};
    const SlabBitmaps bitmaps(tiled);
    LaterSlabs later(tiled, bitmaps);
    Count spilled = 0;
    for (const DrawnOutput& output : AllFirstMultiplies(tracer.Counter(), kMaxIndex))
      spilled += later.SpillsOf(output.row, output.k, output.column);
    ASSERT_EQ(spilled, CountOutputsPlainly(workload, tiles.tiling).spilled) << trial;
  }
}

TEST(MultiplySample, IsAsCloseAsAskedAndItsIntervalHolds) {
  const Workload workload(Synthetic("rmat", 8192, 60'000));
  const OutputCounter counter(workload);
  const Count exact = counter.Nonzeros({Counting::kExact}).value;
  const auto ones = [](std::span<const DrawnOutput> /*outputs*/, std::span<double> values) {
    std::ranges::fill(values, 1);
    return Count{0};
  };
  constexpr int kSeeds = 100;
  int held = 0;
  for (uint64_t seed = 0; seed < kSeeds; ++seed) {
    const Estimate found =
        MultiplySample(workload, counter.Numbering(), ones, {0.03, 256}, kSampleMargin, seed)
            .Total()
            .value_or(Estimate());
    EXPECT_LE(Ratio(found.high - found.value, found.value), 0.0301);
    held += found.low <= exact && exact <= found.high ? 1 : 0;
  }
  EXPECT_GE(held, kSeeds * 0.88);  // Three standard deviations below 95%.
}

TEST(MultiplySample, SpillsTooRareToSampleAreCounted) {
  constexpr Index kRows = 30'000;
  Points points;
  for (Index i = 0; i < kRows; ++i) points.insert({{i, 0}, {i, i}});
  Tracer tracer(Workload(MatrixOf(kRows, kRows, points)), {});
  const TilingTrace tiles = tracer.Tiles(Tiling{{896, 896, 896}, {128, 128, 128}}).value();
  const Estimate found = tracer.Spilled(tiles, {}, {.budget = 1000});
  EXPECT_FALSE(found.sampled);
  // Only the blocks on the diagonal have a second slab, and of those only the ones past the first.
  EXPECT_EQ(found.value, (kRows - 896) / 128 * 128 * 128 + (kRows % 128) * (kRows % 128));
}

TEST(MultiplySample, TheDiagonalOfAScatteredProductDoesNotUpsetItsSpills) {
  Tracer tracer(Workload(Synthetic("uniform", 20'000, 100'000)), {});
  const TilingTrace tiles = tracer.Tiles(Tiling{{16, 16, 16}, {4, 4, 4}}).value();
  const Count exact = tracer.Spilled(tiles, {}, {Counting::kExact}).value;
  int held = 0;
  for (uint64_t seed = 0; seed < 20; ++seed) {
    const Estimate found = tracer.Spilled(tiles, {}, {.method = Counting::kSampled, .seed = seed});
    EXPECT_NEAR(Ratio(found.value, exact), 1, 0.006);
    held += found.low <= exact && exact <= found.high ? 1 : 0;
  }
  EXPECT_GE(held, 16);
}

}  // namespace
}  // namespace tailors::internal::test
