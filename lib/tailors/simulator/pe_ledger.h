#ifndef TAILORS_SIMULATOR_PE_LEDGER_H_
#define TAILORS_SIMULATOR_PE_LEDGER_H_

#include <array>

#include "tailors/model/waits.h"
#include "tailors/simulator/clock.h"

namespace tailors::internal {

// Measures what the PEs of a time simulator wait for. The simulator says what is going on, and at
// each moment the ledger charges every PE to one cause:
//
// - A PE that waits for data waits for DRAM or for the GLB, in proportion to the nonzeros that are
//   on their way through each.
// - A PE that has no job waits for the PEs that have one, so its time is divided as theirs is. The
//   share in which they are working is charged to "other PEs".
// - If no PE has a job, all wait for the data that is on its way, or else for the outputs to be
//   written, or else for DRAM to load a tile.
class PeLedger {
 public:
  enum Item : size_t {
    // These three count PEs.
    kWorking,
    kAwaitingData,
    kAwaitingOutputRoom,
    // These two count nonzeros that PEs have asked for.
    kInDram,
    kInGlb,
    kWrites,  // Bursts of outputs that have yet to reach DRAM.
  };

  // `clock` must outlive this object.
  PeLedger(const Clock& clock, Count pes) : clock_(clock), pes_(static_cast<double>(pes)) {}

  void Begin(Item item, Count count = 1) {
    Advance();
    counts_[item] += count;
  }
  void End(Item item, Count count = 1) {
    Advance();
    counts_[item] -= count;
  }

  // Wraps something that a PE awaits, so that the PE counts under `item` for as long as it waits.
  template <typename Awaited>
  auto While(Item item, Awaited awaited) {
    struct Counted {
      bool await_ready() const { return awaited.await_ready(); }
      void await_suspend(std::coroutine_handle<> process) {
        ledger->Begin(item);
        suspended = true;
        awaited.await_suspend(process);
      }
      void await_resume() const {
        if (suspended) ledger->End(item);
      }

      PeLedger* ledger;
      Item item;
      Awaited awaited;
      bool suspended = false;
    };
    return Counted{this, item, awaited};
  }

  // The cycles so far in which the average PE has worked, and has waited.
  double Working() {
    Advance();
    return working_;
  }
  Waits Waiting() {
    Advance();
    return waits_;
  }

 private:
  void Advance() {
    if (clock_.now() > since_) Charge();
  }
  void Charge();

  const Clock& clock_;
  double pes_;
  double since_ = 0;
  std::array<Count, kWrites + 1> counts_{};
  double working_ = 0;
  Waits waits_;
};

}  // namespace tailors::internal

#endif  // TAILORS_SIMULATOR_PE_LEDGER_H_
