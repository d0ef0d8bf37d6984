#include "tailors/dataflow/evaluate.h"
#include "tailors/model/buffer_stats.h"
#include "tests/support/plain.h"

namespace tailors::internal::test {
namespace {

// The example of docs/model.md, which is on the idealised machine.
class WorkedExample : public testing::Test {
 protected:
  WorkedExample() {
    settings_.architecture = Architecture();
    settings_.architecture.capacities = {4, 4, 4, 4};
    settings_.architecture.glb_fifo = settings_.architecture.pe_fifo = 1;
    settings_.architecture.dram_latency_cycles = settings_.architecture.glb_latency_cycles = 0;
  }

  Evaluation Result() { return tracer_.Evaluate(Tiling{{2, 4, 2}, {2, 4, 2}}, settings_).value(); }

  Tracer tracer_{Workload(MatrixOf(4, 4, {{0, 0}, {0, 1}, {0, 2}, {1, 0}, {1, 3}, {2, 2}, {3, 3}})),
                 {}};
  Settings settings_;
};

TEST_F(WorkedExample, ComesOutAsInTheDocs) {
  const Evaluation result = Result();
  EXPECT_EQ(result.traffic.dram_a.nonzeros, 14U);
  EXPECT_EQ(result.traffic.dram_b.nonzeros, 11U);
  EXPECT_EQ(result.traffic.glb_a.nonzeros, 16U);
  EXPECT_EQ(result.traffic.glb_b.nonzeros, 14U);
  EXPECT_DOUBLE_EQ(result.traffic.dram_a.bytes, 264);
  EXPECT_DOUBLE_EQ(result.traffic.dram_b.bytes, 199.2);
  EXPECT_DOUBLE_EQ(result.traffic.z_bytes, 160);
  EXPECT_DOUBLE_EQ(result.timing.total, 623.2 / 68.25);
  EXPECT_DOUBLE_EQ(result.timing.compute, 13.0 / 128);
  EXPECT_STREQ(result.timing.bottleneck, "dram");
  EXPECT_EQ(result.actions, (ActionCounts{58, 20, 9, 8, 26, 71, 13, 3, 13}));
  EXPECT_NEAR(result.energy_pj, 197'479.281, 1e-6);
  EXPECT_DOUBLE_EQ(result.bound.dram_bytes, 392);

  const BufferStats stats = StatsOf(Distribution(std::vector<uint32_t>{5, 2}),
                                    Buffers(settings_.architecture).glb_b, result.traffic.dram_b);
  EXPECT_DOUBLE_EQ(stats.overbooking_rate, 0.5);
  EXPECT_DOUBLE_EQ(stats.utilisation, 0.75);
  EXPECT_DOUBLE_EQ(stats.bumped_share, 2.0 / 7);
  EXPECT_DOUBLE_EQ(stats.reused_share, 10.0 / 14);
  EXPECT_DOUBLE_EQ(stats.streaming_overhead, 4.0 / 7);
}

TEST_F(WorkedExample, CoupledLevelsFetchWhatThePesRead) {
  settings_.architecture.levels = Levels::kCoupled;
  EXPECT_EQ(Result().traffic.dram_a.nonzeros, 16U);
  EXPECT_EQ(Result().traffic.dram_b.nonzeros, 9U);
  settings_.architecture.keep = Keep::kMostRead;
  EXPECT_EQ(Result().traffic.dram_a.nonzeros, 14U);
}

TEST_F(WorkedExample, ABuffetRefetchesTheWholeTile) {
  settings_.architecture.buffer = Idiom::kBuffet;
  EXPECT_EQ(Result().traffic.dram_b.nonzeros, 17U);
}

TEST_F(WorkedExample, ASmallFifoRegionStalls) {
  settings_.architecture.dram_latency_cycles = 80;
  // Two bumped nonzeros in each of three scans, a round trip for each.
  EXPECT_DOUBLE_EQ(Result().timing.dram_stall, 6 * (80 - 12 / 68.25));
}

TEST_F(WorkedExample, TheSlowestPartIsTheBottleneck) {
  settings_.architecture.glb_bytes_per_cycle = 1;
  EXPECT_STREQ(Result().timing.bottleneck, "glb");
  settings_.architecture.accounting = Accounting::kOperands;
  EXPECT_DOUBLE_EQ(Result().timing.total, 463.2 / 68.25);
  settings_.architecture.accounting = Accounting::kFull;
  settings_.architecture.dram_bytes_per_cycle = settings_.architecture.glb_bytes_per_cycle = 1e6;
  EXPECT_STREQ(Result().timing.bottleneck, "compute");
}

}  // namespace
}  // namespace tailors::internal::test
