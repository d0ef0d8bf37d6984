// Fills are linear in stays and scans, and all of one operand's tiles in a k slab meet the same
// tiles of the other. So each slab is summed as if its tiles fitted, and only the overbooked ones
// are visited, to add what they refetch.
#include "tailors/model/reuse.h"

namespace tailors::internal {

Buffers::Buffers(const Architecture& architecture)
    : glb_a(architecture.buffer, architecture.capacities.glb_a, architecture.glb_fifo,
            StorageOf(architecture).a),
      glb_b(architecture.buffer, architecture.capacities.glb_b, architecture.glb_fifo,
            StorageOf(architecture).b),
      pe_a(architecture.buffer, architecture.capacities.pe_a, architecture.pe_fifo,
           StorageOf(architecture).a),
      pe_b(architecture.buffer, architecture.capacities.pe_b, architecture.pe_fifo,
           StorageOf(architecture).b) {}

Fetches FetchesIfAllFit(const LevelTrace& level, const OperandStorage& storage,
                        std::span<const Use> uses) {
  Fetches fetches;
  Wide fitting = 0;
  for (size_t k = 0; k < uses.size(); ++k) {
    const Slab& slab = level.slabs[k];
    fitting += Wide{uses[k].stays} * slab.nonzeros;
    fetches.bytes += static_cast<double>(uses[k].stays) * storage.Of(slab.nonzeros, slab.fibers);
    fetches.rereads +=
        static_cast<double>(uses[k].scans - uses[k].stays) * static_cast<double>(slab.nonzeros);
  }
  fetches.nonzeros = Saturated(fitting);
  return fetches;
}

Fetches CountFetches(const LevelTrace& level, const BufferSpec& buffer, std::span<const Use> uses) {
  // Fills() less stays × occupancy, in a form that cannot wrap.
  return CountFetchesWith(level, buffer, uses, [](Count /*tile*/, Use use, Count bumped) {
    return Wide{use.scans - use.stays} * bumped;
  });
}

}  // namespace tailors::internal
