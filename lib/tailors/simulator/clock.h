#ifndef TAILORS_SIMULATOR_CLOCK_H_
#define TAILORS_SIMULATOR_CLOCK_H_

#include <coroutine>
#include <deque>
#include <queue>
#include <vector>

#include "tailors/base/numbers.h"

// Simulation by events. Each part of a machine is a coroutine that returns a Process, and waits
// with co_await for time, for credits or for a latch.
namespace tailors::internal {

// A process starts when it is called, and frees itself when it ends.
struct Process {
  // NOLINTBEGIN(readability-identifier-naming): the language fixes these names.
  struct promise_type {
    promise_type();
    promise_type(const promise_type&) = delete;
    promise_type& operator=(const promise_type&) = delete;
    ~promise_type();

    static Process get_return_object() { return {}; }
    static std::suspend_never initial_suspend() { return {}; }
    static std::suspend_never final_suspend() noexcept { return {}; }
    static void return_void() {}
    static void unhandled_exception() { throw; }

    // Links in the list of this thread's unfinished processes, by which Clock::Run() frees them
    // after an exception.
    promise_type* newer = nullptr;
    promise_type* older = nullptr;
  };
  // NOLINTEND(readability-identifier-naming)
};

// What a process awaits. If `ready`, the process goes on at once. Otherwise it is suspended and
// handed to owner->Park(process, argument), and the owner has it resumed later.
template <typename Owner, typename Argument>
struct Wait {
  bool await_ready() const { return ready; }
  void await_suspend(std::coroutine_handle<> process) const { owner->Park(process, argument); }
  void await_resume() const {}

  Owner* owner;
  Argument argument;
  bool ready;
};

// Keeps the simulated time, in cycles, and resumes each process when it is due.
class Clock {
 public:
  double now() const { return now_; }

  Wait<Clock, double> After(double cycles) { return {this, cycles, cycles <= 0}; }

  // A process that may throw awaits this first, so that it runs within Run().
  Wait<Clock, double> Running() { return {this, 0, false}; }

  // Resumes `process` after so many cycles. Processes that are due at the same time resume in the
  // order in which they were parked.
  void Park(std::coroutine_handle<> process, double cycles);

  // Runs the processes until none is due. If it is interrupted, or a process throws, all processes
  // are freed.
  void Run();

 private:
  struct Event {
    bool operator<(const Event& other) const {
      return std::pair(time, number) > std::pair(other.time, other.number);
    }

    double time = 0;
    Count number = 0;
    std::coroutine_handle<> process;
  };

  double now_ = 0;
  Count events_ = 0;
  std::priority_queue<Event> later_;
  std::deque<std::coroutine_handle<>> due_;
};

// A counted resource, such as room in a buffer or free PEs. Processes that wait for it are served
// first come, first served.
class Credits {
 public:
  Credits(Clock& clock, Count room) : clock_(clock), room_(room) {}

  Wait<Credits, Count> Take(Count amount);
  void Give(Count amount);

  void Park(std::coroutine_handle<> process, Count amount) {
    waiting_.emplace_back(process, amount);
  }

 private:
  Clock& clock_;
  Count room_;
  std::deque<std::pair<std::coroutine_handle<>, Count>> waiting_;
};

// Lets processes wait for several things to finish. It is open whenever each call of Expect() has
// been matched by one of Done(), so it can be used again and again.
class Latch {
 public:
  explicit Latch(Clock& clock) : clock_(&clock) {}

  void Expect() { ++expected_; }
  void Done();
  bool open() const { return expected_ == 0; }

  Wait<Latch, int> Opened() { return {this, 0, open()}; }

  void Park(std::coroutine_handle<> process, int /*unused*/) { waiting_.push_back(process); }

 private:
  Clock* clock_;
  Count expected_ = 0;
  std::vector<std::coroutine_handle<>> waiting_;
};

}  // namespace tailors::internal

#endif  // TAILORS_SIMULATOR_CLOCK_H_
