#include "tailors/model/sampled_time.h"

#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(SampledTime, OutputsThatASampleLacksAreNotCalledAWaitForDram) {
  // The run has 1,000 cycles of outputs and 100 of reads, and the sample stands for half of those
  // outputs.
  SampledTime sum;
  sum.Add({10, {.idle = {}, .waits = {.output_room = 45}, .dram_hidden = 50, .outputs = 50}});
  const Waits waits = sum.Finish({.sizes = {}, .dram = 1100, .outputs_within = 1000}, {})
                          .cycles.waits.value_or(Waits());
  EXPECT_DOUBLE_EQ(waits.output_room, 900);
  EXPECT_DOUBLE_EQ(waits.dram, 100);
}

}  // namespace
}  // namespace tailors::internal::test
