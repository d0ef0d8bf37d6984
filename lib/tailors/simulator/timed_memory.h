#ifndef TAILORS_SIMULATOR_TIMED_MEMORY_H_
#define TAILORS_SIMULATOR_TIMED_MEMORY_H_

#include "tailors/model/traffic.h"
#include "tailors/simulator/link.h"
#include "tailors/simulator/parcel.h"
#include "tailors/simulator/pe_ledger.h"
#include "tailors/simulator/values.h"

namespace tailors::internal {

// DRAM and the GLB, for the time simulators. Load(), Read() and Write() start a transfer and return
// at once. The latch `done` stays closed until the transfer has ended.
//
// DRAM serves first the bumped data that a PE is waiting for, then outputs, and last the loading of
// tiles. The GLB's port serves bumped data first, since that occupies a FIFO region while it waits.
class TimedMemory {
 public:
  // All arguments but `buffers` must outlive this object.
  TimedMemory(Clock& clock, const Architecture& architecture, const Buffers& buffers,
              NestCounts& counts);

  // Sets the DRAM bytes of each bumped nonzero, for the GLB tile of `side` that the PEs are about
  // to read.
  void SetBytesPerNonzero(Side side, double bytes) { PartOf(side).bytes_per_nonzero = bytes; }

  // From DRAM into the GLB, which must have room.
  Process Load(Side side, Count nonzeros, double bytes_per_nonzero, Latch& done);

  // From the GLB to the PEs. What is bumped comes from DRAM, through the GLB's FIFO region.
  void Read(Side side, const Parcel& parcel, Latch& done);

  // An output takes room in the GLB until it has been written to DRAM. RoomFor() waits for that
  // room, and Write() gives `room` back once it has written its `bytes`.
  Wait<Credits, Count> RoomFor(Count outputs) { return output_room_.Take(outputs); }
  Process Write(Count room, double bytes, Latch& done);

  // This class tells the ledger of its transfers. The simulator must tell it what the PEs do.
  PeLedger& ledger() { return ledger_; }

 private:
  // One operand's part of the GLB.
  struct Part {
    Count& fills;      // The nonzeros fetched from DRAM.
    Count refill = 1;  // The most bumped nonzeros that are requested at once.
    Credits window;    // The free room that bumped nonzeros stream through.
    double bytes_per_nonzero = 0;
  };

  Part& PartOf(Side side) { return side == Side::kA ? a_ : b_; }
  Process ReadResident(Count nonzeros, double bytes, Latch& done);
  Process ReadBumped(Part& part, Count nonzeros, double bytes, Latch& done);

  Clock& clock_;
  const Architecture& machine_;
  Link dram_;
  Link port_;
  Part a_;
  Part b_;
  Credits output_room_;
  PeLedger ledger_;
};

}  // namespace tailors::internal

#endif  // TAILORS_SIMULATOR_TIMED_MEMORY_H_
