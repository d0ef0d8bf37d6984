#ifndef TAILORS_SIMULATOR_TIMED_MEMORY_H_
#define TAILORS_SIMULATOR_TIMED_MEMORY_H_

#include "tailors/model/traffic.h"
#include "tailors/simulator/link.h"
#include "tailors/simulator/parcel.h"
#include "tailors/simulator/values.h"

namespace tailors::internal {

// DRAM and the GLB, in time. Each method starts a transfer, which `done` then expects.
//
// DRAM serves first what a PE is waiting for, then outputs, and then the next pair's tiles. The
// GLB's port serves first what is taking up a FIFO region.
class TimedMemory {
 public:
  // All but `buffers` must outlive it.
  TimedMemory(Clock& clock, const Architecture& architecture, const Buffers& buffers,
              NestCounts& counts);

  // For the GLB tile of that operand that the PEs now read.
  void SetBytesPerNonzero(Side side, double bytes) { PartOf(side).bytes_per_nonzero = bytes; }

  // From DRAM into the GLB, which must have room.
  Process Load(Side side, Count nonzeros, double bytes_per_nonzero, Latch& done);

  // From the GLB to the PEs. What is bumped comes from DRAM, through the GLB's FIFO region.
  void Read(Side side, const Parcel& parcel, Latch& done);

  // An output takes room in the GLB until it has been written.
  Wait<Credits, Count> RoomFor(Count outputs) { return output_room_.Take(outputs); }
  Process Write(Count room, double bytes, Latch& done);

 private:
  struct Part {
    Count& fills;
    Count refill = 1;
    Credits window;
    double bytes_per_nonzero = 0;
  };

  Part& PartOf(Side side) { return side == Side::kA ? a_ : b_; }
  Process ReadResident(double bytes, Latch& done);
  Process ReadBumped(Part& part, Count nonzeros, double bytes, Latch& done);

  Clock& clock_;
  const Architecture& machine_;
  Link dram_;
  Link port_;
  Part a_;
  Part b_;
  Credits output_room_;
};

}  // namespace tailors::internal

#endif  // TAILORS_SIMULATOR_TIMED_MEMORY_H_
