#include "tailors/base/job.h"

#include <numeric>

#include "gtest/gtest.h"
#include "tailors/base/parallel.h"
#include "tailors/simulator/clock.h"

namespace tailors::internal::test {
namespace {

TEST(Job, TasksWorkForTheJobThatStartedThem) {
  Job job;
  const Job::Scope scope(&job);
  std::atomic<int> strays = 0;
  RunOnThreads(4, [&] {
    ParallelFor(50, [&](size_t /*i*/) {
      ParallelFor(20, [&](size_t /*j*/) { strays += Job::Current() != &job ? 1 : 0; });
    });
  });
  EXPECT_EQ(strays, 0);
}

TEST(Job, AStoppedPipelineLoadsNoMore) {
  Job job;
  const Job::Scope scope(&job);
  const auto endless = [&] {
    RunPipeline(
        4, [](size_t /*slot*/) { return true; }, [](size_t /*slot*/) {},
        [&](size_t /*slot*/) { job.Stop(); });
  };
  EXPECT_THROW(RunOnThreads(4, endless), Interrupted);
}

// oneTBB by itself would cancel the sum's loop, which would return as if it had finished.
TEST(Job, AnExceptionLeavesNoHalfMadeValueInAnotherTask) {
  for (int round = 0; round < 50; ++round) {
    Lazy<int> sum;
    std::atomic<bool> begun = false;
    const auto add_up = [&] {
      std::vector<int> ones(2000);
      ParallelFor(ones.size(), [&](size_t i) {
        begun = true;
        ones[i] = 1;
      });
      return std::accumulate(ones.begin(), ones.end(), 0);
    };
    const auto tasks = [&] {
      ParallelFor(100'000, [&](size_t i) {
        if (i == 0) sum.Get(add_up);
        if (i > 0 && begun) throw std::bad_alloc();
      });
    };
    EXPECT_THROW(RunOnThreads(3, tasks), std::bad_alloc);
    EXPECT_EQ(sum.Get(add_up), 2000);
  }
}

TEST(Job, AValueWhoseMakingWasStoppedIsMadeAgain) {
  Lazy<int> value;
  const auto make = [] {
    ParallelFor(10, [](size_t /*i*/) {});
    return 7;
  };
  {
    Job job;
    const Job::Scope scope(&job);
    job.Stop();
    EXPECT_THROW(value.Get(make), Interrupted);
  }
  EXPECT_EQ(value.Get(make), 7);
}

TEST(Job, OnlyTheOutermostStageCounts) {
  Job job;
  const Job::Scope scope(&job);
  JobStage outer("outer", 10);
  ParallelFor(4, [&](size_t /*i*/) {
    JobStage("inner", 3).Advance();
    outer.Advance();
  });
  EXPECT_EQ(job.progress().stage, "outer");
  EXPECT_EQ(job.progress().done, 4);
}

Process TickForEver(Clock& clock, Job& job, std::shared_ptr<int> ticks) {
  const std::shared_ptr<int> held = std::move(ticks);
  while (true) {
    co_await clock.After(1);
    if (++*held == 100) job.Stop();
  }
}

TEST(Job, AStoppedSimulationFreesItsProcesses) {
  Job job;
  const Job::Scope scope(&job);
  Clock clock;
  const auto ticks = std::make_shared<int>();
  for (int i = 0; i < 3; ++i) TickForEver(clock, job, ticks);
  EXPECT_THROW(clock.Run(), Interrupted);
  EXPECT_EQ(*ticks, 100);
  EXPECT_EQ(ticks.use_count(), 1);
}

TEST(Job, AStageWithinAnotherIsItsDetailWhileItLasts) {
  Job job;
  const Job::Scope scope(&job);
  const JobStage outer("outer", 10);
  {
    JobStage inner("inner", 3);
    JobStage("innermost", 9).Advance();
    inner.Advance(2);
    const Job::Progress detail = job.detail().value_or(Job::Progress());
    EXPECT_EQ(std::tuple(detail.stage, detail.done, detail.total), std::tuple("inner", 2, 3));
  }
  EXPECT_FALSE(job.detail());
}

}  // namespace
}  // namespace tailors::internal::test
