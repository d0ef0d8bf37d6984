#include "tailors/dataflow/inner/check/time_simulator.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

// A and B are full, of 4 × 8 and 8 × 4, so each of the 16 outputs takes 8 steps.
class FullProduct : public testing::Test {
 protected:
  static Workload Full() {
    Points points;
    for (Index i = 0; i < 32; ++i) points.emplace(i / 8, i % 8);
    return Workload(MatrixOf(4, 8, points));
  }

  // By the equations, which the simulator must equal.
  double Cycles(const char* tiles, std::initializer_list<absl::string_view> changes) {
    Settings settings = SettingsWith({"dram.bytes_per_cycle=1e12", "glb.bytes_per_cycle=1e12",
                                      "dram.latency_cycles=0", "glb.latency_cycles=0"});
    for (const absl::string_view change : changes) EXPECT_TRUE(settings.Set(change).ok());
    const double cycles = tracer_.Evaluate(*ParseTiling(tiles), settings)->timing.total;
    const Operand operand = WithValues(tracer_.workload().a(), 1);
    EXPECT_NEAR(
        inner::SimulateTime(operand, operand, {4, 8, 4}, *ParseTiling(tiles), settings.architecture)
            ->cycles,
        cycles, 1e-3)
        << tiles;
    return std::round(cycles);
  }

  Count Spilled(const char* tiles, std::initializer_list<absl::string_view> settings) {
    return tracer_.Evaluate(*ParseTiling(tiles), SettingsWith(settings))->traffic.overflowed.value;
  }

  Tracer tracer_{Full(), {}};
};

TEST_F(FullProduct, ABlockIsOnePesWorkAndTheOthersAreIdle) {
  EXPECT_EQ(Cycles("4,8,4:4,8,4", {}), 128);
  EXPECT_EQ(Cycles("4,8,4:4,8,1", {}), 32);
  EXPECT_EQ(Cycles("4,8,4:1,8,1", {}), 8);
  EXPECT_EQ(Cycles("4,8,4:1,8,1", {"pe.count=8"}), 16);
  EXPECT_EQ(Cycles("4,8,4:1,8,1", {"pe.count=1"}), 128);
  EXPECT_EQ(Cycles("1,8,1:1,8,1", {}), 128);
}

TEST_F(FullProduct, EachGangWaitsForTheGlbAndTheFirstForDram) {
  EXPECT_EQ(Cycles("4,8,4:1,8,1", {"dram.latency_cycles=80", "glb.latency_cycles=20"}),
            80 + 20 + 8);
  EXPECT_EQ(Cycles("2,8,4:1,8,1", {"dram.latency_cycles=5", "glb.latency_cycles=20"}),
            5 + 2 * (20 + 8));
  // The second tile of A finds no room until the first has left.
  EXPECT_EQ(Cycles("2,8,4:1,8,1",
                   {"dram.latency_cycles=5", "glb.latency_cycles=20", "glb.capacity.a=16"}),
            2 * (5 + 20 + 8));
}

TEST_F(FullProduct, AColumnWaitsForRoomInThePe) {
  EXPECT_EQ(Cycles("4,8,4:4,8,1", {"pe.count=1", "glb.latency_cycles=20"}), 20 + 4 * 32);
  EXPECT_EQ(Cycles("4,8,4:4,8,1", {"pe.count=1", "glb.latency_cycles=20", "pe.capacity.b=8"}),
            4 * (20 + 32));
}

TEST_F(FullProduct, ATailStreamsThroughTheFifoRegion) {
  // A's head is 16 nonzeros and 64 steps. Its tail comes in four refills, two at a time, of 16
  // steps each.
  EXPECT_EQ(Cycles("4,8,4:4,8,4", {"pe.capacity.a=24", "pe.fifo=8", "glb.latency_cycles=100"}),
            100 + 100 + 16 + 100 + 2 * 16);
}

TEST_F(FullProduct, PartialOutputsBeyondTheirRoomSpillForEachLaterSlab) {
  EXPECT_EQ(Spilled("4,8,4:4,2,4", {"pe.count=1", "glb.capacity.z=16"}), 0);
  EXPECT_EQ(Spilled("4,8,4:4,2,4", {"pe.count=1", "glb.capacity.z=10"}), 3 * (16 - 10));
  EXPECT_EQ(Spilled("4,8,4:2,2,4", {"pe.count=1", "glb.capacity.z=10"}), 0);
  // Two rows would share the room and spill, so the sequencer takes one at a time.
  EXPECT_EQ(Spilled("4,8,4:2,2,4", {"pe.count=4", "glb.capacity.z=10", "dram.bytes_per_cycle=1"}),
            0);
  EXPECT_EQ(Spilled("4,8,4:2,2,4", {"pe.count=4", "glb.capacity.z=10", "accounting=operands"}),
            2 * 3 * (8 - 5));
  EXPECT_EQ(Spilled("4,8,4:4,8,4", {"glb.capacity.z=1"}), 0);
  // With room for a row of a block in each PE, strips leave nothing open.
  EXPECT_EQ(Spilled("4,8,4:4,2,4", {"pe.count=2", "glb.capacity.z=8"}), 0);
  EXPECT_EQ(Spilled("4,8,4:4,2,4", {"pe.count=2", "glb.capacity.z=7"}), 3 * (16 - 7));
}

}  // namespace
}  // namespace tailors::internal::test
