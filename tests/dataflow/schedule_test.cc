#include "tailors/dataflow/inner/time/schedule.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

Layout RandomLayout(Random& random, const Workload& workload, const Capacities& capacities) {
  if (random.Below(3) != 0) return RandomTiling(random, workload);
  return RunTiling{{capacities.glb_a, capacities.pe_a}, {capacities.glb_b, capacities.pe_b}};
}

Count PairsThatShareASlab(const TilingTrace& trace) {
  Count pairs = 0;
  for (size_t k = 0; k < trace.a->glb.slabs.size(); ++k)
    pairs += trace.a->glb.slabs[k].tiles * trace.b->glb.slabs[k].tiles;
  return pairs;
}

TEST(Schedule, ThePairsOfTilesMoveAllTheTrafficAndDoAllTheSteps) {
  // These are the sums themselves: the result's cycles are never below the whole run's anyway.
  Random random(14);
  int with_every_pair = 0;
  for (int trial = 0; trial < 600; ++trial) {
    Tracer tracer(trial % 3 == 0 ? RandomDenseWorkload(random, 16) : RandomWorkload(random, 16),
                  {});
    Settings settings;
    Architecture& machine = settings.architecture = RandomArchitecture(random);
    machine.intersection = Intersection::kSkipAhead;
    machine.schedule = Schedule::kTilePair;
    machine.dram_bytes_per_cycle = 1e-4;  // So slow that every pair waits for it.
    machine.pes = 1;
    machine.glb_outputs = Architecture::kUnlimitedOutputs;
    const Layout layout = RandomLayout(random, tracer.workload(), machine.capacities);
    const auto trace = tracer.Complete(layout, settings, Coverage::kThisMachine).value();
    const inner::Intersections work = *inner::CountsOf(*trace).intersections;
    const ScheduledCycles cycles = inner::SumOverPairs(*trace, work.pairs, machine);
    const double bytes = tracer.Evaluate(layout, settings)->traffic.dram_bytes();
    ASSERT_EQ(cycles.compute, work.steps) << trial;
    if (work.pairs.size() == PairsThatShareASlab(*trace)) {
      ASSERT_NEAR(cycles.total * machine.dram_bytes_per_cycle, bytes, 1e-9 * bytes) << trial;
      ++with_every_pair;
    } else {  // A pair in which no PE tiles match is not listed.
      ASSERT_LT(cycles.total * machine.dram_bytes_per_cycle, bytes) << trial;
    }
  }
  EXPECT_GT(with_every_pair, 500);
}

// A is a full row above a row of one nonzero, B is a full column, and each row is a tile. The first
// pair moves 2 × (8 × 12 + 16) + 16 = 240 bytes in 8 steps, and the second 28 + 16 in 1.
class TwoPairs : public testing::Test {
 protected:
  static Timing TimeUnder(absl::string_view schedule, absl::string_view pes) {
    Points a = {{1, 0}};
    Points b;
    for (Index k = 0; k < 8; ++k) {
      a.emplace(0, k);
      b.emplace(k, 0);
    }
    Tracer tracer(Workload::Product(MatrixOf(2, 8, a), MatrixOf(8, 1, b)).value(), {});
    const Settings settings =
        SettingsWith({"intersection=skip-ahead", "dram.bytes_per_cycle=40", schedule, pes});
    return tracer.Evaluate(Tiling{{1, 8, 1}, {1, 8, 1}}, settings)->timing;
  }
};

TEST_F(TwoPairs, EachPairWaitsForItsSlowestPart) {
  EXPECT_DOUBLE_EQ(TimeUnder("schedule=tile-pair", "pe.count=1").total, 8 + 44.0 / 40);
}

TEST_F(TwoPairs, AnOutputBlockIsNotSharedAmongPes) {
  const Timing timing = TimeUnder("schedule=tile-pair", "pe.count=4");
  EXPECT_DOUBLE_EQ(timing.total, 8 + 44.0 / 40);
  EXPECT_DOUBLE_EQ(timing.imbalance, 4);
}

TEST_F(TwoPairs, OverTheWholeRunOnlyTheTotalsCount) {
  EXPECT_DOUBLE_EQ(TimeUnder("schedule=whole-run", "pe.count=1").total, 9);
  const Timing timing = TimeUnder("schedule=whole-run", "pe.count=4");
  EXPECT_DOUBLE_EQ(timing.total, 284.0 / 40);
  EXPECT_DOUBLE_EQ(timing.compute, 9.0 / 4);
  EXPECT_DOUBLE_EQ(timing.imbalance, 1);
}

}  // namespace
}  // namespace tailors::internal::test
