// A read from DRAM is cut into refills. Each waits for room in its operand's *window* (the part of
// the GLB that it streams through: see BufferSpec::Window()), for DRAM, and for the GLB's port, and
// gives the room back once it has passed the port. Refills go through the port ahead of resident
// nonzeros. Outputs never hold up a read.
#include "tailors/dataflow/gathering/read_queues.h"

#include "tailors/dataflow/gathering/rules.h"

namespace tailors::internal {

ReadQueues::ReadQueues(const Architecture& machine, Timeline& timeline, double most_weight)
    : machine_(machine), timeline_(timeline), most_weight_(most_weight) {
  const Buffers buffers = GatheringBuffers(machine);
  for (const auto& [side, buffer] :
       {std::pair(Side::kA, buffers.glb_a), {Side::kB, buffers.glb_b}}) {
    Window& window = WindowOf(side);
    window.free = window.size = buffer.Window();
    window.refill = buffer.GlbRefill();
  }
}

void ReadQueues::FromGlb(double now, const Read& read) {
  port_free_ =
      std::max(port_free_, now) + static_cast<double>(read.nonzeros) * read.port * read.weight;
  at_port_.push_back({port_free_ - interrupted_, read.owner, read.weight});
}

void ReadQueues::FromDram(double now, Side side, const Read& read) {
  // Timing several refills as one leaves the read's time unchanged only if the read still fills the
  // window many times.
  constexpr double kLeastWindows = 16;
  Window& window = WindowOf(side);
  const double windows = Ratio(read.nonzeros, window.size);
  window.waiting.push_back(
      {read, std::clamp(std::floor(windows / kLeastWindows), 1.0, std::ceil(most_weight_))});
  AskForRefills(now, side);
}

void ReadQueues::AskForRefills(double now, Side side) {
  Window& window = WindowOf(side);
  for (; !window.leaving.empty() && window.leaving.front().first <= now; window.leaving.pop_front())
    window.free += window.leaving.front().second;
  while (!window.waiting.empty()) {
    auto& [read, together] = window.waiting.front();
    const Count room = std::min(read.nonzeros, window.refill);
    if (room > window.free) return;
    window.free -= room;
    const Count nonzeros = std::min(read.nonzeros, room * static_cast<Count>(together));
    const double carried = static_cast<double>(nonzeros) * read.weight;
    const double weight = carried / static_cast<double>(room);
    const double start = std::max(dram_free_, now);
    dram_free_ = start + carried * read.dram;
    written_ = std::max(written_, now) + (dram_free_ - start);
    timeline_.Add<&Demand::reads>(start, dram_free_, {.reads = dram_free_ - start});
    read.nonzeros -= nonzeros;
    events_.push({dram_free_ + weight * machine_.dram_latency_cycles,
                  read.nonzeros == 0 ? read.owner : kMaxIndex, static_cast<Index>(room), side,
                  static_cast<float>(read.weight), carried * read.port});
    if (read.nonzeros == 0) window.waiting.pop_front();
  }
}

void ReadQueues::PassRefill(const Event& refill) {
  port_free_of_refills_ = std::max(port_free_of_refills_, refill.time) + refill.port;
  port_free_ = std::max(port_free_, refill.time) + refill.port;
  interrupted_ += refill.port;
  WindowOf(refill.side).leaving.emplace_back(port_free_of_refills_, refill.room);
  if (refill.owner != kMaxIndex)
    Wake(port_free_of_refills_ + static_cast<double>(refill.weight) * machine_.glb_latency_cycles,
         refill.owner);
}

std::optional<Index> ReadQueues::Step(double now) {
  if (!events_.empty() && events_.top().time <= now) {
    const Event event = events_.top();
    events_.pop();
    if (event.room == 0) return event.owner;
    PassRefill(event);
  } else if (NextFromGlb() <= now) {
    Wake(now + at_port_.front().weight * machine_.glb_latency_cycles, at_port_.front().owner);
    at_port_.pop_front();
  } else {
    AskForRefills(now, windows_[0].NextRoom() <= now ? Side::kA : Side::kB);
  }
  return std::nullopt;
}

}  // namespace tailors::internal
