#include <numeric>

#include "tailors/product/output_counts.h"
#include "tailors/product/spills/single_rows.h"
#include "tests/support/plain.h"

namespace tailors::internal::test {
namespace {

void ExpectPlainOutputs(const Workload& workload, const Tiling& tiling) {
  const PlainOutputs expected =
      CountOutputsPlainly(workload, tiling.ClippedTo({workload.m(), workload.k(), workload.n()}));
  ForEachVectorLevel([&] {
    Tracer tracer(workload, {});
    const CountOptions exact{Counting::kExact};
    EXPECT_EQ(tracer.Spilled(tracer.Tiles(tiling).value(), {}, exact),
              Estimate::Exact(expected.spilled));
    EXPECT_EQ(tracer.Facts(exact).output_nonzeros, Estimate::Exact(expected.nonzeros));
    EXPECT_EQ(OutputCounter(workload).Nonzeros(exact), Estimate::Exact(expected.nonzeros));
    EXPECT_EQ(workload.Multiplies(), expected.multiplies);
  });
}

TEST(OutputCounts, EqualBruteForce) {
  Random random(8);
  for (int trial = 0; trial < 500; ++trial) {
    const Workload workload = RandomWorkload(random, trial % 50 == 0 ? 90 : 20);
    ExpectPlainOutputs(workload, RandomTiling(random, workload));
  }
}

TEST(OutputCounts, EqualBruteForceWhereLongRowsOfBAreTooScatteredToPack) {
  Random random(9);
  constexpr Index kRows = 40'000;
  constexpr Index kColumns = 30;
  Points points;
  for (Index k = 0; k < kColumns; ++k) {
    for (Index i = 0; i < k; ++i) points.emplace(random.Below(kRows / 64) * 64, k);
    points.emplace(kRows - 1, k);
  }
  const Workload workload(MatrixOf(kRows, kColumns, points));
  ASSERT_FALSE(OutputCounter(workload).Words().packed());
  ExpectPlainOutputs(workload, {{8192, 4, 8192}, {1024, 2, 1024}});
}

TEST(OutputCounts, EqualBruteForceWithWideBlocksAndManySlabs) {
  for (const Matrix& matrix : {Synthetic("rmat", 700, 2500), Synthetic("road", 5000, 9000),
                               Synthetic("banded", 500, 6000)}) {
    for (const char* tiles : {"256,128,256:64,64,128", "300,3,290:100,2,130", "700,1,700:40,1,1"}) {
      ExpectPlainOutputs(Workload(matrix), ParseTiling(tiles).value());
    }
  }
}

TEST(OutputCounts, SingleRowsSpillAsByBruteForce) {
  Random random(10);
  for (int trial = 0; trial < 300; ++trial) {
    const Workload workload = RandomWorkload(random, trial % 50 == 0 ? 150 : 20);
    Tiling tiling = RandomTiling(random, workload);
    tiling.pe.m = 1;
    tiling.pe.k = tiling.glb.k;
    tiling = tiling.ClippedTo({workload.m(), workload.k(), workload.n()});
    const TilingTrace tiles = Tracer(workload, {}).Tiles(tiling).value();
    const TiledProduct tiled{workload, std::get<Nest>(tiles.a->cut), std::get<Nest>(tiles.b->cut),
                             tiles.a->pe.tiles, tiles.b->pe.tiles};
    ASSERT_EQ(SpillsOfSingleRows(tiled), CountOutputsPlainly(workload, tiling).spilled) << trial;
  }
}

TEST(OutputCounts, SlabsBeyondOneWindowOfMasks) {
  // With 2²¹ blocks a window has 64 slabs, and A's first row is in 150.
  Points a;
  Points b;
  for (Index k = 0; k < 150; ++k) {
    a.insert({{0, k}, {1 + k % 2, k}});
    b.insert({{k, k % 7}, {k, 2'000'000 + k % 3}});
  }
  ExpectPlainOutputs(Workload::Product(MatrixOf(3, 150, a), MatrixOf(150, 1 << 21, b)).value(),
                     {{3, 1, 1 << 21}, {2, 1, 1}});
}

TEST(OutputCounts, ADenseOperandCountsAsIfItWereStored) {
  Random random(9);
  for (int trial = 0; trial < 200; ++trial) {
    const Workload workload = RandomDenseWorkload(random, 20);
    ExpectPlainOutputs(workload, RandomTiling(random, workload));
  }
}

TEST(OutputCounts, AreExactJustWhereTheirStepsAreWithinTheBudget) {
  const Workload workload(Synthetic("banded", 3000, 150'000));
  const OutputCounter counter(workload);
  ASSERT_TRUE(counter.Words().packed());
  Random random(11);
  for (int trial = 0; trial < 100; ++trial) {
    const Index width = trial % 2 == 0 ? workload.n() : UpTo(random, 200);
    const WordRows words(workload.b_by_k(), Axis(workload.n(), workload.n(), width),
                         counter.multiplies());
    const Count tile_pairs = trial % 2 == 0 ? 0 : UpTo(random, 1000);
    const Count steps = words.Steps(workload.a().Rows(0, workload.m())) + tile_pairs;
    const Count budget = trial % 3 == 0 ? steps - random.Below(2) : UpTo(random, 2 * steps);
    ASSERT_EQ(counter.CountsExactly(
                  {.budget = budget}, [&]() -> const WordRows& { return words; }, tile_pairs),
              steps <= budget)
        << trial;
  }
}

TEST(OutputCounts, SamplesAreWithinOnePercentAndTheirIntervalsHold) {
  Tracer tracer(Workload(Synthetic("rmat", 30'000, 60'000)), {});
  const TilingTrace tiles = tracer.Tiles(Tiling{{8192, 2048, 8192}, {1024, 1024, 1024}}).value();
  const auto counts = [&](const CountOptions& options) {
    return std::array{tracer.Facts(options).output_nonzeros, tracer.Spilled(tiles, {}, options)};
  };
  const auto exact = counts({Counting::kExact});
  int held = 0;
  constexpr int kSeeds = 40;
  for (uint64_t seed = 0; seed < kSeeds; ++seed) {
    const auto sampled = counts({.budget = 1000, .seed = seed});
    for (size_t i = 0; i < 2; ++i) {
      ASSERT_TRUE(sampled[i].sampled);
      ASSERT_LT(sampled[i].low, sampled[i].high);
      EXPECT_NEAR(Ratio(sampled[i].value, exact[i].value), 1, 0.01);
      held += sampled[i].low <= exact[i].value && exact[i].value <= sampled[i].high ? 1 : 0;
    }
  }
  EXPECT_GE(held, 2 * kSeeds * 0.88);  // Three standard deviations below 95%.
}

TEST(OutputCounts, ASampleOfAllRowsIsExact) {
  // These rows are so short that all of their outputs are drawn too.
  const Workload workload(Synthetic("uniform", 1500, 4000));
  const Tiling tiling{{600, 40, 600}, {200, 8, 16}};
  Tracer tracer(workload, {});
  EXPECT_EQ(tracer
                .Spilled(tracer.Tiles(tiling).value(), {},
                         {.method = Counting::kSampled, .min_rows = 1'000'000})
                .value,
            CountOutputsPlainly(workload, tiling).spilled);
}

TEST(RowProduct, TheFirstReleasesMasksCountASpillForEachLaterActiveSlab) {
  Random random(71);
  for (int trial = 0; trial < 50; ++trial) {
    const Workload workload(RandomMatrix(random, UpTo(random, 20), UpTo(random, 60)));
    std::vector<Index> numbers(workload.k());  // Each k is a slab.
    std::iota(numbers.begin(), numbers.end(), 0);
    const uint64_t active = random.Next();
    Count plain = 0;
    for (Index m = 0; m < workload.m(); ++m) {
      std::set<Index> reached;
      for (const Index k : workload.a().Row(m)) {
        for (const Index n : workload.b_by_k().Row(k))
          plain += reached.insert(n).second ? CountBits(active >> (k + 1)) : 0;
      }
    }
    const Index n = workload.n();
    const WordRows words(workload.b_by_k(), Axis(n, n, n), workload.Multiplies());
    const BlockActivity activity{Divider(1), numbers.data(), 0, 1, &active};
    ForEachVectorLevel([&] {
      EXPECT_EQ(RowProduct(workload.a(), words).CountRows({0, workload.m()}, &activity).spilled,
                plain);
    });
  }
}

}  // namespace
}  // namespace tailors::internal::test
