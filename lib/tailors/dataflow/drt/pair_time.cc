// The equations for time under the rules of published_drt.h. Each pair of tiles is timed on its
// own.
//
// A pair asks for all its micro tiles of A at once. One range of k at a time, they pass through
// DRAM and then the GLB's port, where B's micro tiles of the same range join them. Their products
// then go, in order, to the PEs that are free first. A log that fills is written to DRAM only after
// all of A's tile has been read.
//
// A trace holds only the sums over a few parts of each pair. So all the products of a part, except
// its longest, are taken to be equally long.
#include "tailors/dataflow/drt/pair_time.h"

#include <map>

#include "tailors/config/storage.h"

namespace tailors::internal::drt {
namespace {

// When the PEs will be free. Those that will be free together are held as one group.
class BusyPes {
 public:
  explicit BusyPes(Count pes) : pes_(pes), free_at_{{0, pes}} {}

  // Runs so many `products` of this `length`, none before `ready`.
  void Run(Count products, double length, double ready) {
    while (products > 0) {
      last_start_ = std::max({last_start_, ready, free_at_.begin()->first + delay_});
      const Count taken = std::min(products, free_at_.begin()->second);
      free_at_.begin()->second -= taken;
      if (free_at_.begin()->second == 0) free_at_.erase(free_at_.begin());
      free_at_[last_start_ + length - delay_] += taken;
      products -= taken;
      const double first = free_at_.begin()->first + delay_;
      if (first < ready || end() > first + length * (1 + 1e-9)) continue;
      // No PE is now more than one product behind another. So each further round, of one product
      // for every PE, just delays them all alike.
      const Count rounds = products / pes_;
      delay_ += length * static_cast<double>(rounds);
      if (rounds > 0) last_start_ = end() - length;
      products %= pes_;
    }
  }

  double last_start() const { return last_start_; }
  double end() const { return free_at_.rbegin()->first + delay_; }

 private:
  Count pes_;
  // How many PEs become free at each time. `delay_` must be added to these times.
  std::map<double, Count> free_at_;
  double delay_ = 0;
  double last_start_ = 0;
};

struct PairTime {
  double cycles = 0;
  double compute = 0;  // If transfers took no time.
  Waits waits;
};

// Runs the products of `part` from `first` up to `last`.
void RunProducts(const PairPart& part, Count first, Count last, double ready, BusyPes& pes) {
  const double usual = Ratio(part.multiplies - part.longest, part.products - 1);
  if (first <= part.before_longest && part.before_longest < last) {
    pes.Run(part.before_longest - first, usual, ready);
    pes.Run(1, static_cast<double>(part.longest), ready);
    first = part.before_longest + 1;
  }
  pes.Run(last - first, usual, ready);
}

PairTime TimeOfPair(const LoggedPair& pair, const Architecture& machine) {
  // The data of one part arrives in at most this many equal batches.
  constexpr Count kMostSteps = 4;
  // For a trace of format 2, which has no parts: the whole pair, with each multiply as a product.
  const PairPart whole{
      kMostSteps,     pair.a_bytes,        pair.multiplies, pair.flushed,
      pair.met_bytes, pair.received_bytes, pair.multiplies, std::min<Count>(1, pair.multiplies)};
  const double per_output = StorageOf(machine).z.OfOutputs(1) / machine.dram_bytes_per_cycle;
  BusyPes pes(machine.pes);
  BusyPes ideal(machine.pes);
  PairTime time;
  double read = 0;
  double sent = 0;
  double arrived = 0;
  double written = Ratio(pair.a_bytes, machine.dram_bytes_per_cycle);
  for (const PairPart& part : pair.parts.empty() ? std::span(&whole, 1) : std::span(pair.parts)) {
    const Count steps = std::min(part.ks, kMostSteps);
    const double share = Ratio(1, steps);
    RunProducts(part, 0, part.products, 0, ideal);
    for (Count step = 0; step < steps; ++step) {
      read += share * Ratio(part.a_bytes, machine.dram_bytes_per_cycle);
      const double in_glb = read + machine.dram_latency_cycles;
      sent =
          std::max(sent, in_glb) + share * GlbBytesOf(part, machine) / machine.glb_bytes_per_cycle;
      const double idle_from = std::max(arrived, pes.end());
      arrived = sent + machine.glb_latency_cycles;
      time.waits.dram += std::max(0.0, in_glb - idle_from);
      time.waits.glb += std::max(0.0, arrived - std::max(in_glb, idle_from));
      const double first_start = std::max(arrived, pes.last_start());
      const auto upto = [&](Count i) {
        return static_cast<Count>(Wide{part.products} * i / steps);
      };
      RunProducts(part, upto(step), upto(step + 1), arrived, pes);
      if (part.flushed == 0) continue;
      written = std::max(
          std::max(written, first_start) + share * per_output * static_cast<double>(part.flushed),
          pes.last_start());
    }
  }
  const double worked = std::max(arrived, pes.end());
  time.cycles = std::max(worked, written);
  time.compute = ideal.end();
  time.waits.other_pes =
      std::max(0.0, worked - time.waits.total() - Ratio(pair.multiplies, machine.pes));
  time.waits.output_room = time.cycles - worked;
  return time;
}

}  // namespace

ScheduledCycles SumOverLoggedPairs(const LogTrace& logs, const Traffic& traffic,
                                   const Architecture& machine) {
  const auto in_dram = [&](double bytes) { return bytes / machine.dram_bytes_per_cycle; };
  // `within` is the bytes that DRAM moves during the pairs. Between pairs, it reads B's tiles and
  // moves all the other outputs.
  const double within = static_cast<double>(logs.Total(&LoggedPair::a_bytes)) +
                        StorageOf(machine).z.OfOutputs(logs.Total(&LoggedPair::flushed));
  Waits waits{
      .dram = in_dram(traffic.dram_b.bytes),
      .output_room = in_dram(std::max(0.0, traffic.dram_bytes() - within - traffic.dram_b.bytes))};
  ScheduledCycles cycles{0, waits.total()};
  for (const LoggedPair& pair : logs.pairs) {
    const PairTime time = TimeOfPair(pair, machine);
    cycles.compute += time.compute;
    cycles.total += time.cycles;
    waits += time.waits;
  }
  cycles.waits = waits;
  return cycles;
}

}  // namespace tailors::internal::drt
