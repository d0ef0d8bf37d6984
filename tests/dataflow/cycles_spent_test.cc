#include <numeric>

#include "tailors/engine/verify.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

Count SumOf(const CyclesSpent& spent) {
  return std::accumulate(spent.parts.begin(), spent.parts.end(), Count{0});
}

TEST(CyclesSpent, WhatIsLeftOfTheWorkGoesToTheWaitsInProportion) {
  EXPECT_THAT(CyclesSpent::Of(100, 10, 40, {.dram = 2, .other_pes = 1}).parts,
              testing::ElementsAre(10, 30, 0, 40, 0, 20, 0));
}

TEST(CyclesSpent, AddUpToTheCyclesOnAnyMachine) {
  Random random(25);
  for (int trial = 0; trial < 300; ++trial) {
    Tracer tracer(RandomWorkload(random, 20), {});
    Settings settings;
    Architecture& machine = settings.architecture = RandomArchitecture(random);
    machine.schedule = static_cast<Schedule>(random.Below(3));
    if (trial % 2 == 0) machine.intersection = Intersection::kSkipAhead;
    const Evaluation result =
        tracer.Evaluate(RandomTiling(random, tracer.workload()), settings).value();
    ASSERT_EQ(SumOf(result.spent), result.cycles.value) << trial;
    ASSERT_NEAR(result.spent.parts[CyclesSpent::kMultiplying],
                Ratio(tracer.workload().Multiplies(), machine.pes), 3)
        << trial;
  }
}

TEST(CyclesSpent, TheSimulatorAndTheEquationsBlameWhatIsScarce) {
  Tracer tracer(Workload(Synthetic("uniform", 600, 6000)), {});
  using Case = std::pair<const char*, CyclesSpent::Part>;
  for (const char* dataflow : {"dataflow=inner", "dataflow=row-wise"}) {
    for (const auto& [scarce, part] : {Case{"pe.count=1", CyclesSpent::kMultiplying},
                                       {"glb.bytes_per_cycle=1", CyclesSpent::kGlb},
                                       {"dram.latency_cycles=1e5", CyclesSpent::kDram},
                                       {"dram.bytes_per_cycle=1", CyclesSpent::kOutputRoom}}) {
      const Settings settings =
          SettingsWith({dataflow, "variants=prescient", "pe.capacity=200", "pe.count=16", scarce});
      const auto cycles = VerifyVariants(tracer, settings, {.timing = true, .values = false})
                              ->results[0]
                              .cycles.value();
      EXPECT_EQ(SumOf(cycles.simulated_spent), cycles.simulated);
      for (const CyclesSpent& spent : {cycles.simulated_spent, cycles.modelled_spent})
        EXPECT_GT(Ratio(spent.parts[part], SumOf(spent)), 0.5) << dataflow << " " << scarce;
    }
  }
}

}  // namespace
}  // namespace tailors::internal::test
