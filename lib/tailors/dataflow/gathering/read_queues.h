#ifndef TAILORS_DATAFLOW_GATHERING_READ_QUEUES_H_
#define TAILORS_DATAFLOW_GATHERING_READ_QUEUES_H_

#include <deque>
#include <limits>
#include <optional>
#include <queue>

#include "tailors/config/architecture.h"
#include "tailors/model/reuse.h"
#include "tailors/model/timeline.h"
#include "tailors/model/traffic.h"

namespace tailors::internal {

// The reads that are on their way to the PEs during one stay or phase, as a simulation by events.
// All times are in cycles.
class ReadQueues {
 public:
  static constexpr double kNever = std::numeric_limits<double>::infinity();

  // One read, which may stand for `weight` reads that follow one another. It is then timed in *slow
  // motion*: all that it does takes `weight` times as long.
  struct Read {
    Index owner = 0;  // What Step() returns when the read has arrived.
    Count nonzeros = 0;
    double port = 0;  // The time of the GLB's port for each nonzero, and that of DRAM.
    double dram = 0;
    double weight = 1;
  };

  // Both arguments must outlive this object. What the reads ask of DRAM is added to `timeline`. Up
  // to `most_weight` refills of a long read are timed as one.
  ReadQueues(const Architecture& machine, Timeline& timeline, double most_weight);

  // These three must not be called with a time after next().
  void FromGlb(double now, const Read& read);
  void FromDram(double now, Side side, const Read& read);
  // Makes Step() return `owner` at `time`.
  void Wake(double time, Index owner) { events_.push({time, owner}); }

  // Queues outputs that take DRAM `cycles` to write. Reads have priority over them. Returns when
  // DRAM will have written them, unless further reads come first.
  double Write(double now, double cycles) { return written_ = std::max(written_, now) + cycles; }

  // The time of the next event, or kNever.
  double next() const {
    return std::min({events_.empty() ? kNever : events_.top().time, NextFromGlb(),
                     windows_[0].NextRoom(), windows_[1].NextRoom()});
  }

  // Handles the next event at `now`, which must be next(). Returns the owner if a read has arrived.
  std::optional<Index> Step(double now);

 private:
  // A read from DRAM that has yet to get all its room in a window.
  struct Waiting {
    Read read;
    double together = 1;  // How many of its refills are timed as one.
  };

  // The part of the GLB that one operand's reads from DRAM stream through.
  struct Window {
    double NextRoom() const {
      return waiting.empty() || leaving.empty() ? kNever : leaving.front().first;
    }

    Count size = 1;
    Count refill = 1;
    Count free = 1;
    std::deque<Waiting> waiting{};
    std::deque<std::pair<double, Count>> leaving{};  // When room comes back, and how much.
  };

  // A read arrives at the PEs, or a refill that takes `room` in a window arrives at the GLB.
  struct Event {
    bool operator<(const Event& other) const { return time > other.time; }

    double time = 0;
    Index owner = kMaxIndex;  // kMaxIndex for a refill that is not the last of its read.
    Index room = 0;
    Side side = Side::kA;
    float weight = 1;
    double port = 0;
  };

  // A read of resident nonzeros that is waiting for the port, or passing it.
  struct AtPort {
    double passed = 0;  // When it will have passed, less `interrupted_`.
    Index owner = 0;
    double weight = 1;
  };

  double NextFromGlb() const {
    return at_port_.empty() ? kNever : at_port_.front().passed + interrupted_;
  }
  Window& WindowOf(Side side) { return windows_[side == Side::kA ? 0 : 1]; }
  void AskForRefills(double now, Side side);
  void PassRefill(const Event& refill);

  const Architecture& machine_;
  Timeline& timeline_;
  double most_weight_;
  std::array<Window, 2> windows_;
  std::priority_queue<Event> events_;
  std::deque<AtPort> at_port_;
  double dram_free_ = 0;  // When DRAM will have served all the reads so far.
  double written_ = 0;
  double port_free_ = 0;
  double port_free_of_refills_ = 0;
  double interrupted_ = 0;  // The port's time for all refills so far.
};

}  // namespace tailors::internal

#endif  // TAILORS_DATAFLOW_GATHERING_READ_QUEUES_H_
