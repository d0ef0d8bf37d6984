// How the outer product runs on the machine of gathering/rules.h. The equations and the time
// simulator share nothing else.
//
// - What a Tailor or a buffet fetches only once is loaded first. A phase then begins when the one
//   before it has written its last output.
// - In a phase that multiplies, the PEs work as one array. Its steps are cut into *chunks*,
//   whatever rows they belong to, and each chunk is run as a row of that machine is.
// - In the phase that only merges, a row of Z stays on one PE. The pointers of its partial rows
//   take the place of its nonzeros of A.
// - Partial outputs come back from DRAM in the same way as the missed rows of B.
// - A phase that merges uses only the PEs that can merge, and only their buffers.
#ifndef TAILORS_DATAFLOW_OUTER_RULES_H_
#define TAILORS_DATAFLOW_OUTER_RULES_H_

#include "tailors/dataflow/gathering/rules.h"

namespace tailors::internal::outer {

enum class PhaseKind {
  kMultiply,  // The first phase under merge.ways=1.
  kMerge,     // The second phase under merge.ways=1.
  kRound,     // Multiplies and merges.
};

// Under merge.ways=1 each row of B that is read passes through once, whatever the setting `buffer`.
// That is what a cache does if all the reads of a row come together. The rows come in order,
// as one stream that fills its bursts.
inline Architecture AsItGathers(Architecture machine) {
  if (machine.merge_ways > 1) return machine;
  machine.buffer = Idiom::kCache;
  machine.eviction = Eviction::kLru;
  machine.burst_bytes = 1;
  return machine;
}

// The part of the machine that runs a phase.
inline Architecture MachineOf(PhaseKind kind, const Architecture& whole) {
  Architecture machine = AsItGathers(whole);
  if (kind != PhaseKind::kMultiply)
    machine.pes = std::max<Count>(
        1, static_cast<Count>(std::llround(whole.merge_share * static_cast<double>(whole.pes))));
  return machine;
}

inline Count StepsOfAChunk(const Architecture& machine) {
  constexpr Count kMostSteps = 64;
  return std::min(kMostSteps, GatherPiece(machine));
}

// Under merge.ways=1, each partial row has a pointer, which is written and read back with it.
inline double BytesOfPointers(Count partial_rows, const OutputStorage& z) {
  return static_cast<double>(partial_rows) * BytesOfBits(z.index_bits);
}

// The padding of the bursts in which one partial row comes back. Under merge.ways=1 the partial
// rows of a row of Z lie scattered, wherever the first phase wrote them. A round's result is one
// stream.
inline double PaddingOfPartialRow(Count outputs, const OutputStorage& z,
                                  const Architecture& machine) {
  return machine.merge_ways == 1 ? PaddingOfRead(z.OfPartials(outputs), machine.burst_bytes) : 0;
}

// A is read once. It is stored by columns under merge.ways=1, and otherwise by rows. `fibers`
// counts the nonempty columns or rows.
inline double BytesOfA(Count nonzeros, Count fibers, Extents whole, const Architecture& machine) {
  const Frame frame =
      machine.merge_ways == 1 ? Frame::Of(whole.k, whole.m) : Frame::Of(whole.m, whole.k);
  return StorageOf(machine).a.OfTile(nonzeros, fibers, frame);
}

}  // namespace tailors::internal::outer

#endif  // TAILORS_DATAFLOW_OUTER_RULES_H_
