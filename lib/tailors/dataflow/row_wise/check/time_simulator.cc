// The row-wise time simulator. RowPlanner lists what each row of A has to do in a stay. One
// process, Nest(), loads B's tiles and starts the rows in order, as the PEs' buffers have room.
// Each row is then a process of its own: it fetches its nonzeros of A, gathers from B, takes a PE,
// and writes its outputs in bursts. The rows compete for DRAM, the GLB's port and the PEs.

#include "tailors/dataflow/row_wise/check/time_simulator.h"

#include "tailors/dataflow/row_wise/check/row_planner.h"
#include "tailors/dataflow/row_wise/rules.h"
#include "tailors/simulator/timed_memory.h"

namespace tailors::internal::row_wise {
namespace {

// The part of `total` that falls to the steps from `first` to `last`, if it is spread evenly.
Count SpreadOver(Count total, Count first, Count last, Count steps) {
  return static_cast<Count>(Wide{total} * last / steps - Wide{total} * first / steps);
}

class TimedRows {
 public:
  TimedRows(Extents whole, const Architecture& machine)
      : machine_(machine),
        whole_(whole),
        buffers_(BuffersOf(machine)),
        storage_(StorageOf(machine)),
        planner_(whole, machine),
        memory_(clock_, machine, buffers_, run_.counts),
        free_pes_(clock_, machine.pes),
        gather_room_(clock_, GatherRoom(machine)),
        ended_(clock_) {}

  absl::StatusOr<TimedRun> Run(std::span<const SimulatedStays::Stay> stays) {
    Nest(stays);
    clock_.Run();
    if (!finished_) return Failure("the simulated machine came to a standstill");
    return run_;
  }

 private:
  static constexpr Count kLongestBurst = 256;  // The most outputs that are written at once.

  double BytesPerNonzeroOfB(const SimulatedStays::Stay& stay) const {
    Count rows = 1;
    for (size_t i = 1; i < stay.b.size(); ++i) rows += stay.b[i].k != stay.b[i - 1].k ? 1U : 0U;
    // A cache fetches the masks of single rows, so never those of empty ones.
    Frame frame = Frame::Of(stay.k_extent, stay.n_extent);
    if (machine_.buffer == Idiom::kCache)
      frame.positions = Frame::Of(rows, stay.n_extent).positions;
    return Ratio(storage_.b.OfTile(stay.b.size(), rows, frame), stay.b.size());
  }

  Process Nest(std::span<const SimulatedStays::Stay> stays) {
    Latch loaded(clock_);
    Count early = 0;  // The nonzeros of this stay's tile that were requested during the last stay.
    for (size_t i = 0; i < stays.size(); ++i) {
      const Count occupancy = stays[i].b.size();
      const double b_bytes = BytesPerNonzeroOfB(stays[i]);
      memory_.Load(Side::kB, LoadedAhead(occupancy, buffers_.glb_b) - early, b_bytes, loaded);
      co_await loaded.Opened();
      if (i + 1 < stays.size()) {
        early = std::min(LoadedAhead(stays[i + 1].b.size(), buffers_.glb_b),
                         buffers_.glb_b.capacity - std::min(buffers_.glb_b.capacity, occupancy));
        memory_.Load(Side::kB, early, BytesPerNonzeroOfB(stays[i + 1]), loaded);
      }
      const PlannedStay plan = planner_.Plan(stays[i]);
      memory_.SetBytesPerNonzero(Side::kA, plan.a_bytes_per_nonzero);
      memory_.SetBytesPerNonzero(Side::kB, b_bytes);
      for (const PlannedRow& row : plan.rows) {
        const Count room = std::min<Count>(row.gathered.nonzeros, machine_.capacities.pe_b);
        co_await gather_room_.Take(room);
        Row(row, plan.a_bytes_per_nonzero, room);
      }
      co_await ended_.Opened();
      memory_.Load(Side::kB, plan.unread, b_bytes, loaded);
    }
    memory_.Write(0, storage_.z.AfterTheOutputs(whole_.m, whole_.n), loaded);
    co_await loaded.Opened();
    run_.cycles = clock_.now();
    run_.working = memory_.ledger().Working();
    run_.waits = memory_.ledger().Waiting();
    finished_ = true;
  }

  // Requests one piece of `all` that a row gathers, starting at its nonzero `first`. Does nothing
  // if no nonzeros are left.
  void Gather(const Parcel& all, Count first, Latch& arrived) {
    const Count last = std::min(all.nonzeros, first + GatherPiece(machine_));
    if (first >= last) return;
    run_.counts.glb_b += last - first;
    memory_.Read(Side::kB,
                 {last - first, SpreadOver(all.bumped, first, last, all.nonzeros),
                  all.bytes * Ratio(last - first, all.nonzeros)},
                 arrived);
  }

  // Runs one row of A, and then gives back the `room` that was taken for it in the PEs' buffers.
  Process Row(PlannedRow row, double a_bytes_per_nonzero, Count room) {
    ended_.Expect();
    PeLedger& ledger = memory_.ledger();
    Latch arrived(clock_);
    run_.counts.glb_a += row.nonzeros;
    run_.counts.spilled += row.spilled + row.spilled_before;
    memory_.Read(
        Side::kA,
        {row.nonzeros, row.nonzeros, a_bytes_per_nonzero * static_cast<double>(row.nonzeros)},
        arrived);
    co_await ledger.While(PeLedger::kAwaitingData, arrived.Opened());
    const Count steps = row.gathered.nonzeros;
    const Count outputs = row.new_outputs + row.spilled;
    const double output_bytes = storage_.z.OfOutputsAndSpills(row.new_outputs, row.spilled);
    if (row.spilled_before > 0) memory_.Write(0, storage_.z.OfSpills(row.spilled_before), ended_);
    if (steps > 0) {
      Gather(row.gathered, 0, arrived);
      co_await ledger.While(PeLedger::kAwaitingData, arrived.Opened());
      co_await free_pes_.Take(1);
      const Count burst =
          std::clamp<Count>(machine_.OutputCapacity() / (2 * machine_.pes), 1, kLongestBurst);
      const Count burst_steps = std::max<Count>(1, steps * burst / outputs);
      for (Count done = 0; done < steps;) {
        const Count piece_end = std::min(steps, done + GatherPiece(machine_));
        co_await ledger.While(PeLedger::kAwaitingData, arrived.Opened());
        Gather(row.gathered, piece_end, arrived);
        while (done < piece_end) {
          const Count end = std::min(piece_end, done + burst_steps);
          const Count made = SpreadOver(outputs, done, end, steps);
          const Count held = std::min(made, machine_.OutputCapacity());
          co_await ledger.While(PeLedger::kAwaitingOutputRoom, memory_.RoomFor(held));
          co_await ledger.While(PeLedger::kWorking, clock_.After(static_cast<double>(end - done)));
          memory_.Write(held, output_bytes * Ratio(made, outputs), ended_);
          run_.counts.multiplies += end - std::exchange(done, end);
        }
      }
      free_pes_.Give(1);
    }
    gather_room_.Give(room);
    ended_.Done();
  }

  const Architecture& machine_;
  Extents whole_;
  Buffers buffers_;
  StorageFormats storage_;
  RowPlanner planner_;
  Clock clock_;
  TimedRun run_;
  TimedMemory memory_;
  Credits free_pes_;
  Credits gather_room_;
  Latch ended_;
  bool finished_ = false;
};

}  // namespace

absl::StatusOr<TimedRun> SimulateTime(const Operand& a, const Operand& b, Extents whole,
                                      Extents tile, const Architecture& machine) {
  const SimulatedStays cut(a, b, whole, tile);
  return TimedRows(whole, machine).Run(cut.stays());
}

}  // namespace tailors::internal::row_wise
