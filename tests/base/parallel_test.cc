#include "tailors/base/parallel.h"

#include <cstdlib>

#include "gtest/gtest.h"

namespace tailors::internal::test {
namespace {

TEST(Threads, ASlurmTaskUsesItsCpusUnlessToldOtherwise) {
  const auto threads_for = [](size_t asked) {
    size_t threads = 0;
    RunOnThreads(asked, [&] { threads = ThreadCount(); });
    return threads;
  };
  setenv("SLURM_CPUS_PER_TASK", "1", 1);
  EXPECT_EQ(threads_for(0), 1U);
  EXPECT_EQ(threads_for(3), 3U);
  setenv("SLURM_CPUS_PER_TASK", "100000", 1);
  EXPECT_EQ(threads_for(0), ThreadCount());
  unsetenv("SLURM_CPUS_PER_TASK");
}

}  // namespace
}  // namespace tailors::internal::test
