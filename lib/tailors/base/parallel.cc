#include "tailors/base/parallel.h"

#include <algorithm>
#include <array>

#include "absl/strings/numbers.h"
#include "tailors/base/handoff.h"
#include "tailors/base/numbers.h"
#include "tbb/collaborative_call_once.h"
#include "tbb/global_control.h"
#include "tbb/parallel_for.h"
#include "tbb/parallel_pipeline.h"
#include "tbb/task_arena.h"

namespace tailors::internal {
namespace {

// The order among the tasks of one parallel call, for ThreadSanitizer: they come after the call
// begins and before it returns.
class TaskOrder {
 public:
  TaskOrder() { begun_.Give(); }
  TaskOrder(const TaskOrder&) = delete;
  TaskOrder& operator=(const TaskOrder&) = delete;
  ~TaskOrder() { ended_.Take(); }

  // Runs a task that also comes after the earlier ones that had any of `turns`.
  template <typename Task, typename... Turns>
  void Run(Task task, Turns&... turns) {
    begun_.Take();
    (turns.Take(), ...);
    task();
    (turns.Give(), ...);
    ended_.Give();
  }

 private:
  Handoff begun_;
  Handoff ended_;
};

// A thread's index, and so its values in a PerThread, can pass to another thread.
Handoff& TurnAtThisIndex() {
  static std::array<Handoff, 64> turns;
  return turns[ThreadIndex() % turns.size()];
}

}  // namespace

namespace {

// Slurm may set no affinity, so a job would see all of the node's cores. 0 if it has them all.
size_t AllottedCpus() {
  for (const char* name : {"SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"}) {
    const char* text = std::getenv(name);
    size_t cpus = 0;
    if (text != nullptr && absl::SimpleAtoi(text, &cpus) && cpus > 0)
      return cpus < ThreadCount() ? cpus : 0;
  }
  return 0;
}

}  // namespace

size_t ThreadCount() { return static_cast<size_t>(tbb::this_task_arena::max_concurrency()); }

size_t ThreadIndex() {
  return static_cast<size_t>(std::max(0, tbb::this_task_arena::current_thread_index()));
}

void RunOnThreads(size_t threads, absl::FunctionRef<void()> job) {
  if (threads == 0) threads = AllottedCpus();
  if (threads == 0) {
    job();
    return;
  }
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
  tbb::task_arena(static_cast<int>(threads)).execute([&] { job(); });
}

void ParallelFor(size_t count, absl::FunctionRef<void(size_t)> task) {
  if (count == 1) {
    task(0);
    return;
  }
  TaskOrder order;
  tbb::parallel_for(
      size_t{0}, count, [&](size_t i) { order.Run([&] { task(i); }, TurnAtThisIndex()); },
      tbb::simple_partitioner());
}

absl::Status TryParallelFor(size_t count, absl::FunctionRef<absl::Status(size_t)> task) {
  std::vector<absl::Status> statuses(count);
  ParallelFor(count, [&](size_t i) { statuses[i] = task(i); });
  absl::Status first;
  for (const absl::Status& status : statuses) first.Update(status);
  return first;
}

void ParallelRanges(size_t count, size_t grain, absl::FunctionRef<void(size_t, size_t)> task) {
  ParallelFor(CeilDiv(count, grain),
              [&](size_t i) { task(i * grain, std::min(count, (i + 1) * grain)); });
}

void RunPipeline(size_t slots, absl::FunctionRef<bool(size_t)> load,
                 absl::FunctionRef<void(size_t)> work, absl::FunctionRef<void(size_t)> store) {
  // Items leave in order and at most `slots` are in flight, so slots can go round in a ring.
  size_t next = 0;
  std::vector<Handoff> in_slot(slots);
  Handoff loading;
  Handoff storing;
  TaskOrder order;
  const auto first = [&](tbb::flow_control& control) {
    const size_t slot = next++ % slots;
    bool more = false;
    order.Run([&] { more = load(slot); }, in_slot[slot], loading);
    if (!more) control.stop();
    return slot;
  };
  const auto second = [&](size_t slot) {
    order.Run([&] { work(slot); }, in_slot[slot], TurnAtThisIndex());
    return slot;
  };
  const auto third = [&](size_t slot) { order.Run([&] { store(slot); }, in_slot[slot], storing); };
  using tbb::filter_mode;
  tbb::parallel_pipeline(slots,
                         tbb::make_filter<void, size_t>(filter_mode::serial_in_order, first) &
                             tbb::make_filter<size_t, size_t>(filter_mode::parallel, second) &
                             tbb::make_filter<size_t, void>(filter_mode::serial_in_order, third));
}

struct Once::Flag {
  tbb::collaborative_once_flag flag;
  Handoff done;
};

Once::Once() : flag_(std::make_unique<Flag>()) {}
Once::~Once() = default;

void Once::Run(absl::FunctionRef<void()> job) {
  tbb::collaborative_call_once(flag_->flag, [&] {
    job();
    flag_->done.Give();
  });
  flag_->done.Take();
}

}  // namespace tailors::internal
