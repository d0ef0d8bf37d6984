#include "tailors/dataflow/shared_sample.h"

#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(SharedSample, IsMeasuredOnceWhileTheBudgetLasts) {
  Tracer tracer(Workload(Synthetic("uniform", 16, 32)), {});
  const TilingTrace tiles = tracer.Tiles(*ParseTiling("8,8,8:4,4,4")).value();
  const Architecture machine;
  CountCache cache;
  cache.set_sample_budget(200);
  const CountRequest request{tracer.Counter(), tiles, machine, {}, cache};
  const auto times_measured = [&](Count size) {
    int times = 0;
    const auto time = [](Count sample) { return TimedLevel{{sample}, 0, {}}; };
    const auto measure = [&](SampleRoom& room) {
      ++times;
      return std::pair(time(size), room.Take(size) ? size : 0);
    };
    for (int i = 0; i < 3; ++i)
      EXPECT_EQ(TimeSharedSample(request, size, measure, time).level.units, size);
    return times;
  };
  EXPECT_EQ(times_measured(100), 1);
  EXPECT_EQ(times_measured(101), 3);
  EXPECT_FALSE(cache.IsShortOfRoom());
  EXPECT_EQ(times_measured(90), 1);
  EXPECT_EQ(times_measured(11), 3);
  EXPECT_TRUE(cache.IsShortOfRoom());
  cache.DropUnused();
  EXPECT_EQ(times_measured(12), 1);
}

}  // namespace
}  // namespace tailors::internal::test
