#include "tailors/dataflow/gathering/check/row_engine.h"

#include "tailors/dataflow/gathering/rules.h"

namespace tailors::internal {

RowEngine::RowEngine(const Architecture& machine)
    : machine_(machine),
      memory_(clock_, machine, GatheringBuffers(machine), run_.counts),
      free_pes_(clock_, machine.pes),
      gather_room_(clock_, GatherRoom(machine)),
      ended_(clock_) {}

// Requests the next piece of the nonzeros of B that a row gathers. `all` is all of them, and the
// piece starts at `first`. Does nothing if none are left.
void RowEngine::Gather(const Parcel& all, Count first, Latch& arrived) {
  const Count last = std::min(all.nonzeros, first + GatherPiece(machine_));
  if (first >= last) return;
  memory_.Read(Side::kB,
               {last - first, SpreadOver(all.bumped, first, last, all.nonzeros),
                all.bytes * Ratio(last - first, all.nonzeros)},
               arrived);
}

Process RowEngine::Start(PlannedRow row, double a_bytes_per_nonzero) {
  constexpr Count kLongestBurst = 256;  // The most outputs that are written at once.
  ended_.Expect();
  PeLedger& ledger = memory_.ledger();
  Latch arrived(clock_);
  memory_.Read(
      Side::kA,
      {row.nonzeros, row.nonzeros, a_bytes_per_nonzero * static_cast<double>(row.nonzeros)},
      arrived);
  co_await ledger.While(PeLedger::kAwaitingData, arrived.Opened());
  const Count steps = row.gathered.nonzeros;
  if (row.bytes_before > 0) memory_.Write(0, row.bytes_before, ended_);
  if (steps > 0) {
    Gather(row.gathered, 0, arrived);
    co_await ledger.While(PeLedger::kAwaitingData, arrived.Opened());
    co_await free_pes_.Take(1);
    const Count burst =
        std::clamp<Count>(machine_.OutputCapacity() / (2 * machine_.pes), 1, kLongestBurst);
    const Count burst_steps = std::max<Count>(1, steps * burst / std::max<Count>(1, row.outputs));
    for (Count done = 0; done < steps;) {
      const Count piece_end = std::min(steps, done + GatherPiece(machine_));
      co_await ledger.While(PeLedger::kAwaitingData, arrived.Opened());
      Gather(row.gathered, piece_end, arrived);
      while (done < piece_end) {
        const Count end = std::min(piece_end, done + burst_steps);
        const Count made = SpreadOver(row.outputs, done, end, steps);
        const Count held = std::min(made, machine_.OutputCapacity());
        co_await ledger.While(PeLedger::kAwaitingOutputRoom, memory_.RoomFor(held));
        co_await ledger.While(PeLedger::kWorking, clock_.After(static_cast<double>(end - done)));
        memory_.Write(held, row.output_bytes * Ratio(made, row.outputs), ended_);
        done = end;
      }
    }
    free_pes_.Give(1);
  }
  gather_room_.Give(RoomOf(row));
  ended_.Done();
}

void RowEngine::Finish() {
  run_.cycles = clock_.now();
  run_.working = memory_.ledger().Working();
  run_.waits = memory_.ledger().Waiting();
  finished_ = true;
}

absl::StatusOr<TimedRun> RowEngine::Run() {
  clock_.Run();
  if (!finished_) return Failure("the simulated machine came to a standstill");
  return run_;
}

}  // namespace tailors::internal
