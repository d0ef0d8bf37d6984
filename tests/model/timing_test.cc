#include "tailors/model/evaluate.h"
#include "tests/support/plain.h"

namespace tailors::internal::test {
namespace {

TEST(Timing, TheFifoSizeHasABestValueAndThePresetsDoNotStall) {
  Tracer tracer(Workload(Synthetic("rmat", 8192, 100'000)), {});
  const auto timing = [&](Count fifo) {
    Settings settings;
    settings.architecture.capacities = {16384, 16384, 1024, 1024};
    settings.architecture.glb_fifo = fifo;
    return tracer.Evaluate({{1024, 8192, 1024}, {64, 8192, 64}}, settings)->timing;
  };
  EXPECT_EQ(timing(1024).dram_stall, 0);
  EXPECT_EQ(timing(1024).glb_stall, 0);
  EXPECT_GT(timing(16).total, timing(1024).total);
  EXPECT_GT(timing(8192).total, timing(1024).total);
}

TEST(Timing, NoTilingBeatsTheLowerBound) {
  Random random(13);
  for (int trial = 0; trial < 500; ++trial) {
    Tracer tracer(RandomWorkload(random, 20), {});
    Settings settings;
    settings.architecture = RandomArchitecture(random);
    if (trial % 2 == 0) settings.architecture.intersection = Intersection::kSkipAhead;
    const Evaluation result =
        tracer.Evaluate(RandomTiling(random, tracer.workload()), settings).value();
    ASSERT_GE(result.dram_bytes, result.bound.dram_bytes);
    ASSERT_GE(result.timing.total, result.bound.cycles);
  }
}

TEST(Timing, ThePairsOfTilesMoveAllTheTraffic) {
  // With DRAM far slower than compute, every pair waits for it, and the pairs sum to the whole.
  Random random(14);
  for (int trial = 0; trial < 300; ++trial) {
    Tracer tracer(Workload(RandomMatrix(random, 16, 16)), {});
    Settings settings;
    settings.architecture = RandomArchitecture(random);
    settings.architecture.intersection = Intersection::kSkipAhead;
    settings.architecture.dram_bytes_per_cycle = 1e-4;
    const Timing timing =
        tracer.Evaluate(RandomTiling(random, tracer.workload()), settings)->timing;
    ASSERT_NEAR(timing.total, timing.dram, 1e-9 * timing.dram);
    ASSERT_GE(timing.imbalance, 1 - 1e-9);
  }
}

TEST(Traffic, BytesOfFittingTilesFollowTheirRows) {
  Random random(15);
  for (int trial = 0; trial < 200; ++trial) {
    const Workload workload = RandomWorkload(random, 20);
    const Tiling tiling = RandomTiling(random, workload);
    const PlainTiles a_tiles = CutPlainly(workload.a(), tiling.glb.a(), tiling.pe.a());
    double expected = 0;
    for (const auto& [corner, tile] : CutPlainly(workload.b(), tiling.glb.b(), tiling.pe.b())) {
      for (const auto& a : a_tiles) {
        if (a.first.second == corner.second)
          expected += static_cast<double>(12 * tile.size() + 8 * NonemptyRowsOf(tile) + 8);
      }
    }
    ASSERT_EQ(Tracer(workload, {}).Evaluate(tiling, {})->traffic.glb_b.bytes, expected);
  }
}

}  // namespace
}  // namespace tailors::internal::test
