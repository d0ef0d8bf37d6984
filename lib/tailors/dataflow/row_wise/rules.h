// The row-wise machine. The equations and the timed simulator follow these rules, and share nothing
// else of it.
//
// - A stay begins when the resident part of B's tile is in the GLB, and ends when its last output
//   has been written. Meanwhile DRAM, when it is idle, fetches the next tile into the room left.
// - The rows of A are fetched in order, and then what each one gathers, as far ahead as the PEs'
//   buffers have room. A long row gathers half a buffer at a time.
// - A row whose data has come goes to the first PE that is free, which takes a cycle for each
//   multiply.
// - Outputs leave through the GLB as they are made, and a PE waits when their room is full.

#ifndef TAILORS_DATAFLOW_ROW_WISE_RULES_H_
#define TAILORS_DATAFLOW_ROW_WISE_RULES_H_

#include "tailors/model/reuse.h"

namespace tailors::internal::row_wise {

// Only B's buffer in the GLB keeps anything. All the room of the others is a window.
inline Buffers BuffersOf(const Architecture& machine) {
  Buffers buffers(machine);
  for (BufferSpec* buffer : {&buffers.glb_a, &buffers.pe_a, &buffers.pe_b})
    *buffer = BufferSpec(Idiom::kBuffet, buffer->capacity, 0, buffer->storage);
  return buffers;
}

// What is loaded of B's tile before its stay. A cache fetches only what is read.
inline Count LoadedAhead(Count occupancy, const BufferSpec& buffer) {
  return buffer.idiom == Idiom::kCache ? 0 : buffer.Resident(occupancy);
}

// A gather of so many nonzeros of B takes whole words of the GLB.
inline Count WordsOfGather(Count nonzeros, Count nonzero_bytes) {
  return CeilDiv(nonzeros * nonzero_bytes, EnergyTable::kGlbWordBytes);
}

// The gathered nonzeros that may be on their way or waiting, over all PEs; and those of one row
// that come at a time.
inline Count GatherRoom(const Architecture& machine) {
  return machine.pes * machine.capacities.pe_b;
}
inline Count GatherPiece(const Architecture& machine) {
  return CeilDiv(machine.capacities.pe_b, 2);
}

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_RULES_H_
