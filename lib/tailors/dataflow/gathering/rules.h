// The rules of a machine that gathers rows of B, on which the row-wise and the outer dataflows both
// run. The equations (row_timer.h) and the time simulator (check/row_engine.h) both follow these
// rules, and this file is all that they share of the machine.
//
// - The rows of A are fetched in order, each followed by the rows of B that it gathers, as far
//   ahead as the PEs' buffers have room. A row with much to gather asks for it in *pieces* of half
//   a PE's buffer. A row that gathers nothing takes no room, and is fetched with the next that
//   does.
// - What a gather needs from DRAM is one scattered read, which moves whole bursts.
// - A row whose data has come goes to the first PE that is free, which takes a cycle for each
//   multiply, and for each partial output that it merges again.
// - Outputs leave through the GLB as they are made, and a PE waits when the GLB's room for outputs
//   is full.

#ifndef TAILORS_DATAFLOW_GATHERING_RULES_H_
#define TAILORS_DATAFLOW_GATHERING_RULES_H_

#include "tailors/dataflow/gathering/gathered_rows.h"
#include "tailors/model/bursts.h"
#include "tailors/model/reuse.h"

namespace tailors::internal {

// The buffers as this machine uses them. Only B's buffer in the GLB keeps data for reuse. The
// other three only pass data through, so they act as buffets, with all their room for streaming.
inline Buffers GatheringBuffers(const Architecture& machine) {
  Buffers buffers(machine);
  for (BufferSpec* buffer : {&buffers.glb_a, &buffers.pe_a, &buffers.pe_b})
    *buffer = BufferSpec(Idiom::kBuffet, buffer->capacity, 0, buffer->storage);
  return buffers;
}

// The nonzeros of B's tile that are loaded before its stay begins. A cache loads none, since it
// fetches a row only when the row is read.
inline Count LoadedAhead(Count occupancy, const BufferSpec& buffer) {
  return buffer.idiom == Idiom::kCache ? 0 : buffer.Resident(occupancy);
}

// The GLB words that are read to gather a row of B with so many nonzeros, from a tile of that
// `width`. A row of a bitmap comes with its part of the mask. Words are read whole.
inline Count WordsOfGather(Count nonzeros, const OperandStorage& b = {}, Index width = 0) {
  const Count mask_bits = b.format == RowStorage::kBitmap ? width : 0;
  return CeilDiv(nonzeros * b.nonzero_bits() + mask_bits, 8 * EnergyTable::kGlbWordBytes);
}

// How single rows of a tile of B come from DRAM.
struct RowFetches {
  // For a tile that has `width` columns.
  static RowFetches On(const Architecture& machine, Index width) {
    return {StorageOf(machine).b, width, machine.burst_bytes};
  }

  // Each row has its part of a mask. CSR's pointers are fetched only once, with the tile.
  double BytesOf(Count nonzeros, Count rows) const {
    return storage.Of(nonzeros, rows, {.positions = Frame::Of(rows, width).positions});
  }

  // The bytes of padding in a gather that takes `missed` nonzeros from DRAM.
  double PaddingOf(Count missed) const {
    return missed == 0 ? 0 : PaddingOfRead(BytesOf(missed, 1), burst_bytes);
  }

  // Adds to `sum` one more fetch of a row that has so many nonzeros.
  void AddRefetch(Count nonzeros, Refetches& sum) const {
    ++sum.rows;
    sum.nonzeros += nonzeros;
    sum.padding += PaddingOf(nonzeros);
  }

  friend auto operator<=>(const RowFetches&, const RowFetches&) = default;

  OperandStorage storage;
  Index width = 0;
  Count burst_bytes = 1;
};

// How many gathered nonzeros may be on their way to the PEs or waiting there, over all PEs.
inline Count GatherRoom(const Architecture& machine) {
  return machine.pes * machine.capacities.pe_b;
}
// The part of that room which a row holds until it ends, if it gathers so many nonzeros.
inline Count RoomOfRow(Count gathered, const Architecture& machine) {
  return std::min<Count>(gathered, machine.capacities.pe_b);
}

// How many gathered nonzeros one row of A asks for at a time: half of a PE's buffer for B.
inline Count GatherPiece(const Architecture& machine) {
  return CeilDiv(machine.capacities.pe_b, 2);
}

}  // namespace tailors::internal

#endif  // TAILORS_DATAFLOW_GATHERING_RULES_H_
