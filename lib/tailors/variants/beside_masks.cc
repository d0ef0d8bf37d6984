// Finds capacities under which a variant's tiles leave room for their masks.
//
// The first guess takes the nonzeros to be spread evenly. Each round then cuts the tiles, works out
// the mask of their mean extents, and scales down each capacity whose tile and mask do not fit
// together. It ends when nothing changes, or after kMostRounds.

#include "tailors/variants/beside_masks.h"

#include "tailors/dataflow/loaded.h"

namespace tailors::internal {
namespace {

constexpr int kMostRounds = 8;
// Scaling a capacity by room / needed would be just enough if a mask shrank in proportion to its
// tile's nonzeros. It may not, so the capacity is also multiplied by this.
constexpr double kMargin = 0.97;

// The nonzeros of a tile that just fills the buffer with its mask, if they are spread evenly.
Count EvenlyFilling(const Pattern& operand, Count capacity, Count mask_bits_per_nonzero) {
  const Count mask = MaskRoom(Count{operand.rows()} * operand.cols(), mask_bits_per_nonzero);
  if (mask == 0) return capacity;
  return std::max<Count>(
      1, static_cast<Count>(Wide{capacity} * operand.nonzeros() / (operand.nonzeros() + mask)));
}

}  // namespace

absl::StatusOr<Layout> LayoutBesideMasks(SharedWork& work, const Architecture& machine,
                                         absl::FunctionRef<Layout(const Architecture&)> layout_on) {
  if (!StorageOf(machine).has_masks()) return layout_on(machine);
  const auto [whole, a_bits, b_bits] = Room::Of(machine);
  const Workload& workload = work.workload();
  Architecture lowered = machine;
  Capacities& filled = lowered.capacities;
  filled = {EvenlyFilling(workload.a(), whole.glb_a, a_bits),
            EvenlyFilling(workload.b(), whole.glb_b, b_bits),
            EvenlyFilling(workload.a(), whole.pe_a, a_bits),
            EvenlyFilling(workload.b(), whole.pe_b, b_bits)};
  for (int round = 0; round < kMostRounds; ++round) {
    TAILORS_ASSIGN_OR_RETURN(const TilingTrace tiles, work.Tiles(layout_on(lowered)));
    const Capacities masks = MasksOf(machine, tiles.tiling);
    // The masks of tiles of a single row. No tile can have a smaller mask, so a buffer that cannot
    // hold even these is left as it is.
    const Capacities least =
        MasksOf(machine, {{1, tiles.tiling.glb.k, 1}, {1, tiles.tiling.pe.k, 1}});
    const Capacities before = filled;
    for (const auto buffer : kEachBuffer) {
      const Count needed = filled.*buffer + masks.*buffer;
      if (needed <= whole.*buffer || least.*buffer >= whole.*buffer) continue;
      const double scale = kMargin * Ratio(whole.*buffer, needed);
      filled.*buffer =
          std::clamp<Count>(static_cast<Count>(scale * static_cast<double>(filled.*buffer)), 1,
                            whole.*buffer - least.*buffer);
    }
    if (filled == before) break;
  }
  return layout_on(lowered);
}

}  // namespace tailors::internal
