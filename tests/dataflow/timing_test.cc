#include "tailors/dataflow/evaluate.h"
#include "tests/support/plain.h"

namespace tailors::internal::test {
namespace {

TEST(Timing, TheFifoSizeHasABestValueAndThePresetsDoNotStall) {
  Tracer tracer(Workload(Synthetic("rmat", 8192, 100'000)), {});
  const auto timing = [&](Count fifo) {
    Settings settings;
    settings.architecture.capacities = {16384, 16384, 1024, 1024};
    settings.architecture.glb_fifo = fifo;
    return tracer.Evaluate(Tiling{{1024, 8192, 1024}, {64, 8192, 64}}, settings)->timing;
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

}  // namespace
}  // namespace tailors::internal::test
