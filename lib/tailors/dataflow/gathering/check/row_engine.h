#ifndef TAILORS_DATAFLOW_GATHERING_CHECK_ROW_ENGINE_H_
#define TAILORS_DATAFLOW_GATHERING_CHECK_ROW_ENGINE_H_

#include "tailors/dataflow/gathering/rules.h"
#include "tailors/simulator/timed_memory.h"

namespace tailors::internal {

// All that one row has to do. Rows that gather nothing still have to be fetched, so their nonzeros
// are added to those of the next planned row.
struct PlannedRow {
  Count nonzeros = 0;
  // The row takes a step for each of these nonzeros. Their bytes are those that pass the GLB's
  // port.
  Parcel gathered;
  Count outputs = 0;
  double output_bytes = 0;  // Including the partial outputs that the row reads back.
  double bytes_before = 0;  // The spills of the preceding rows that gather nothing.
};

// The machine of gathering/rules.h, by events. A dataflow's own process starts the rows in order,
// each once it has RoomFor() it. A row is then a process of its own: it fetches its nonzeros of A,
// gathers, takes a PE, and writes its outputs in bursts. The rows compete for DRAM, the GLB's port
// and the PEs.
class RowEngine {
 public:
  // `machine` must outlive this object.
  explicit RowEngine(const Architecture& machine);

  Clock& clock() { return clock_; }
  TimedMemory& memory() { return memory_; }

  Wait<Credits, Count> RoomFor(const PlannedRow& row) { return gather_room_.Take(RoomOf(row)); }
  Process Start(PlannedRow row, double a_bytes_per_nonzero);

  // Waits until every row that was started has written its last output.
  Wait<Latch, int> RowsEnded() { return ended_.Opened(); }

  // The dataflow's process calls this last.
  void Finish();

  // Runs the processes. Of the answer's counts, only those of DRAM are filled in.
  absl::StatusOr<TimedRun> Run();

 private:
  Count RoomOf(const PlannedRow& row) const { return RoomOfRow(row.gathered.nonzeros, machine_); }
  void Gather(const Parcel& all, Count first, Latch& arrived);

  const Architecture& machine_;
  Clock clock_;
  TimedRun run_;
  TimedMemory memory_;
  Credits free_pes_;
  Credits gather_room_;
  Latch ended_;
  bool finished_ = false;
};

// The part of `total` that falls to the steps from `first` to `last`, if it is spread evenly.
inline Count SpreadOver(Count total, Count first, Count last, Count steps) {
  return static_cast<Count>(Wide{total} * last / steps - Wide{total} * first / steps);
}

}  // namespace tailors::internal

#endif  // TAILORS_DATAFLOW_GATHERING_CHECK_ROW_ENGINE_H_
