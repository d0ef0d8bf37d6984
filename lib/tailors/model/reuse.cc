// Counts what one operand's buffer fetches from its parent.
//
// A tile fetches its resident part once in each stay, and its bumped part once in each scan. All of
// one operand's tiles in a slab meet the same tiles of the other operand, so they have the same
// stays and scans. Each slab is therefore summed as if all its tiles fitted, and only the
// overbooked tiles are visited, to add what they refetch.
#include "tailors/model/reuse.h"

namespace tailors::internal {

Buffers::Buffers(const Architecture& machine, const StorageFormats& storage)
    : glb_a(machine.buffer, machine.capacities.glb_a, machine.glb_fifo, storage.a),
      glb_b(machine.buffer, machine.capacities.glb_b, machine.glb_fifo, storage.b),
      pe_a(machine.buffer, machine.capacities.pe_a, machine.pe_fifo, storage.a),
      pe_b(machine.buffer, machine.capacities.pe_b, machine.pe_fifo, storage.b) {}

Fetches FetchesIfAllFit(const LevelTrace& level, const OperandStorage& storage,
                        std::span<const Use> uses, const LevelFrames& frames) {
  Fetches fetches;
  Wide fitting = 0;
  ForEachNonemptySlab(level, [&](size_t k) {
    const Slab& slab = level.slabs[k];
    fitting += Wide{uses[k].stays} * slab.nonzeros;
    fetches.bytes += static_cast<double>(uses[k].stays) *
                     storage.Of(slab.nonzeros, slab.fibers, frames.OfSlab(k));
    fetches.rereads +=
        static_cast<double>(uses[k].scans - uses[k].stays) * static_cast<double>(slab.nonzeros);
  });
  fetches.nonzeros = Saturated(fitting);
  fetches.bytes = std::ceil(fetches.bytes);
  return fetches;
}

Fetches CountFetches(const LevelTrace& level, const BufferSpec& buffer, std::span<const Use> uses,
                     const LevelFrames& frames) {
  // Fills() less stays × occupancy, in a form that cannot wrap.
  return CountFetchesWith(level, buffer, uses, frames, [](Count /*tile*/, Use use, Count bumped) {
    return Wide{use.scans - use.stays} * bumped;
  });
}

}  // namespace tailors::internal
