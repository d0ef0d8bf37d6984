#include "tailors/base/parallel.h"

#include <cstdlib>
#include <latch>
#include <thread>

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

// The maker's arena has no slot for the other caller, and the maker ends only once that has asked.
TEST(Threads, ACallerWaitsForAValueThatAnotherIsMaking) {
  Lazy<int> value;
  std::latch making(1);
  std::latch asking(1);
  std::thread other([&] {
    making.wait();
    asking.count_down();
    EXPECT_EQ(value.Get([] { return 2; }), 1);
  });
  RunOnThreads(1, [&] {
    value.Get([&] {
      making.count_down();
      asking.wait();
      std::this_thread::sleep_for(std::chrono::milliseconds(20));
      return 1;
    });
  });
  other.join();
}

}  // namespace
}  // namespace tailors::internal::test
