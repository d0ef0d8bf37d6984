#include "tailors/model/timing.h"

#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(TimeOf, NoScheduleIsQuickerThanItsTransfersFromDram) {
  Architecture machine;
  machine.dram_bytes_per_cycle = 10;
  Traffic traffic;
  traffic.dram_a.bytes = 600;
  traffic.z_bytes = 400;
  for (const ScheduledCycles& hasty :
       {ScheduledCycles{5, 5}, ScheduledCycles{5, 5, ScheduleFigures()}}) {
    const Timing timing = TimeOf(traffic, 1, hasty, machine);
    EXPECT_EQ(timing.total, 100);
    EXPECT_EQ(timing.dram_stall, 0);
    EXPECT_STREQ(timing.bottleneck, "dram");
  }
}

}  // namespace
}  // namespace tailors::internal::test
