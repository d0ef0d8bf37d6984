#ifndef TAILORS_SIMULATOR_LINK_H_
#define TAILORS_SIMULATOR_LINK_H_

#include <array>

#include "tailors/simulator/clock.h"

namespace tailors::internal {

// A connection, such as DRAM's bus or the GLB's port, that carries one transfer at a time at a
// fixed rate. Transfers of one priority go in turn. A more urgent transfer interrupts the present
// one, which resumes later.
class Link {
 public:
  enum class Priority { kUrgent, kUsual, kWhenIdle };

  struct Load {
    double bytes = 0;
    Priority priority = Priority::kUrgent;
  };

  Link(Clock& clock, double bytes_per_cycle) : clock_(clock), bytes_per_cycle_(bytes_per_cycle) {}

  // The caller waits until the last byte has left.
  Wait<Link, Load> Carry(double bytes, Priority priority = Priority::kUrgent) {
    return {this, {bytes, priority}, bytes <= 0};
  }

  void Park(std::coroutine_handle<> process, Load load);

 private:
  struct Waiting {
    std::coroutine_handle<> process;
    double cycles_left = 0;
  };
  using Queue = std::deque<Waiting>;

  // Carries the queued transfers, the most urgent first. An interruption starts a new Serve(), and
  // the old one ends when it next wakes.
  Process Serve();

  Clock& clock_;
  double bytes_per_cycle_;
  std::array<Queue, 3> queues_;
  Queue* serving_ = nullptr;
  double since_ = 0;
  Count interruptions_ = 0;
};

}  // namespace tailors::internal

#endif  // TAILORS_SIMULATOR_LINK_H_
