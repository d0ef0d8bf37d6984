#include "tailors/base/parallel.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/numbers.h"
#include "tailors/base/handoff.h"
#include "tailors/base/job.h"
#include "tailors/base/numbers.h"
#include "tailors/base/out_of_memory.h"
#include "tbb/collaborative_call_once.h"
#include "tbb/global_control.h"
#include "tbb/parallel_for.h"
#include "tbb/parallel_pipeline.h"
#include "tbb/task_arena.h"

namespace tailors::internal {
namespace {

// The threads of one arena are a team, which is known by an address. Null on a thread that is in no
// task of ours, and so leads a team of its own.
thread_local const void* current_team = nullptr;

// Whom a thread works for, and with. Work that it starts takes this to other threads.
struct Context {
  template <typename Work>
  void Run(Work work) const {
    const Job::Scope scope(job);
    const absl::Cleanup restore = [before = std::exchange(current_team, team)] {
      current_team = before;
    };
    work();
  }

  Job* job = Job::Current();
  const void* team =
      current_team != nullptr ? current_team : static_cast<const void*>(&current_team);
};

// The tasks of one parallel call. They work for the caller's job, and for ThreadSanitizer they come
// after the call begins and before it returns.
//
// A task's exception is kept from oneTBB, which would cancel the calls nested in the other tasks;
// those would return as if they had finished, and their half-made results would be remembered.
class Tasks {
 public:
  Tasks() { begun_.Give(); }

  // Runs a task that also comes after the earlier ones that had any of `turns`; or skips it, if one
  // has thrown.
  template <typename Task, typename... Turns>
  void Run(Task task, Turns&... turns) {
    begun_.Take();
    (turns.Take(), ...);
    try {
      context_.Run([&] {
        if (failed_) return;
        StopIfAsked();
        task();
      });
    } catch (...) {
      if (!failed_.exchange(true)) thrown_ = std::current_exception();
    }
    (turns.Give(), ...);
    ended_.Give();
  }

  // Once all have ended: passes on the first exception.
  void Finish() {
    ended_.Take();
    if (thrown_) std::rethrow_exception(thrown_);
  }

 private:
  Context context_;
  std::atomic<bool> failed_ = false;
  std::exception_ptr thrown_;
  Handoff begun_;
  Handoff ended_;
};

// A thread's index, and so its values in a PerThread, can pass to another thread.
Handoff& TurnAtThisIndex() {
  static std::array<Handoff, 64> turns;
  return turns[ThreadIndex() % turns.size()];
}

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

// oneTBB starts a thread when there is first work for it, and by then the work may have taken the
// address space for its stack. So each thread is given a task that waits for the others to come.
void StartAllThreads() {
  const size_t threads = ThreadCount();
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(100);
  std::atomic<size_t> started = 0;
  ParallelFor(threads, [&](size_t /*i*/) {
    AllocateThreadData();
    ++started;
    while (started < threads && std::chrono::steady_clock::now() < deadline)
      std::this_thread::yield();
  });
}

}  // namespace

size_t ThreadCount() { return static_cast<size_t>(tbb::this_task_arena::max_concurrency()); }

size_t ThreadIndex() {
  return static_cast<size_t>(std::max(0, tbb::this_task_arena::current_thread_index()));
}

void RunOnThreads(size_t threads, absl::FunctionRef<void()> job) {
  if (threads == 0) threads = AllottedCpus();
  const std::optional<size_t> most = ThreadsThatFit();
  if (most) threads = std::min(*most, threads == 0 ? ThreadCount() : threads);
  if (threads == 0) {
    job();
    return;
  }
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
  tbb::task_arena arena(static_cast<int>(threads));
  const Context context{.team = &arena};
  arena.execute([&] {
    if (most) StartAllThreads();
    context.Run(job);
  });
}

void ParallelFor(size_t count, absl::FunctionRef<void(size_t)> task) {
  if (count == 1) {
    StopIfAsked();
    task(0);
    return;
  }
  Tasks tasks;
  tbb::parallel_for(
      size_t{0}, count, [&](size_t i) { tasks.Run([&] { task(i); }, TurnAtThisIndex()); },
      tbb::simple_partitioner());
  tasks.Finish();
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
  Tasks tasks;
  const auto first = [&](tbb::flow_control& control) {
    const size_t slot = next++ % slots;
    bool more = false;
    tasks.Run([&] { more = load(slot); }, in_slot[slot], loading);
    if (!more) control.stop();
    return slot;
  };
  const auto second = [&](size_t slot) {
    tasks.Run([&] { work(slot); }, in_slot[slot], TurnAtThisIndex());
    return slot;
  };
  const auto third = [&](size_t slot) { tasks.Run([&] { store(slot); }, in_slot[slot], storing); };
  using tbb::filter_mode;
  tbb::parallel_pipeline(slots,
                         tbb::make_filter<void, size_t>(filter_mode::serial_in_order, first) &
                             tbb::make_filter<size_t, size_t>(filter_mode::parallel, second) &
                             tbb::make_filter<size_t, void>(filter_mode::serial_in_order, third));
  tasks.Finish();
}

// Only one team at a time is let in. To help, a thread of another would need a slot in this one's
// arena, and its threads may all be waiting for that helper to leave.
struct Once::Flag {
  // False if the job has been done meanwhile.
  bool Enter(const void* own_team) {
    std::unique_lock lock(mutex);
    while (inside > 0 && team != own_team && !done) {
      StopIfAsked();
      emptied.wait_for(lock, std::chrono::milliseconds(50));
    }
    if (done) return false;
    team = own_team;
    ++inside;
    return true;
  }

  void Leave() {
    const std::lock_guard lock(mutex);
    if (--inside == 0) emptied.notify_all();
  }

  tbb::collaborative_once_flag flag;
  Handoff made;
  std::atomic<bool> done = false;
  std::mutex mutex;  // Guards the members below.
  std::condition_variable emptied;
  const void* team = nullptr;
  size_t inside = 0;
};

Once::Once() : flag_(std::make_unique<Flag>()) {}
Once::~Once() = default;

void Once::Run(absl::FunctionRef<void()> job) {
  if (flag_->done) {
    flag_->made.Take();
    return;
  }
  if (const Context context; flag_->Enter(context.team)) {
    const absl::Cleanup leave = [this] { flag_->Leave(); };
    tbb::collaborative_call_once(flag_->flag, [&] {
      context.Run(job);
      flag_->made.Give();
      flag_->done = true;
    });
  }
  flag_->made.Take();
}

}  // namespace tailors::internal
