#include "tailors/dataflow/loaded.h"

#include "tailors/config/derived_energies.h"
#include "tailors/dataflow/dataflow.h"

namespace tailors::internal {
namespace {

// In bytes, over all the grown tiles of one operand. Each of them is fetched once.
double MetadataPerNonzero(const OperandTrace& operand, const OperandStorage& storage) {
  const auto& grown = std::get<Grown>(operand.cut);
  const Count indices = MicroPrices{.lists_rows = storage.lists_micro_rows()}.IndicesOf(
      grown.micro_tiles, grown.micro_rows);
  return BytesOfBits(storage.index_bits) * Ratio(indices, operand.pe.occupancies.nonzeros());
}

}  // namespace

Capacities MasksOf(const Architecture& machine, const Tiling& tiling) {
  const Room room = Room::Of(machine);
  const Stationary stationary = DataflowOf(machine).stationary();
  const auto mask = [&](Side side, bool streams, Shape tile) {
    return streams ? 0
                   : MaskRoom(tile.size(), side == Side::kA ? room.a_mask_bits_per_nonzero
                                                            : room.b_mask_bits_per_nonzero);
  };
  return {mask(Side::kA, stationary.StreamsThroughGlb(Side::kA), tiling.glb.a()),
          mask(Side::kB, stationary.StreamsThroughGlb(Side::kB), tiling.glb.b()),
          mask(Side::kA, stationary.others_stream, tiling.pe.a()),
          mask(Side::kB, stationary.others_stream, tiling.pe.b())};
}

Capacities CapacitiesFor(const Architecture& machine, const Tiling& tiling) {
  const Capacities masks = MasksOf(machine, tiling);
  Capacities left = machine.capacities;
  for (const auto buffer : kEachBuffer) left.*buffer -= std::min(left.*buffer, masks.*buffer);
  return left;
}

Architecture LoadedWith(const Tiling& tiling, const Architecture& machine) {
  if (machine.loading || !StorageOf(machine).has_masks()) return machine;
  Architecture loaded = machine;
  UpdateEnergies(loaded);
  loaded.energy.by_size = {};
  loaded.glb_outputs = machine.OutputCapacity();
  loaded.loading = {.masks = MasksOf(machine, tiling)};
  loaded.capacities = CapacitiesFor(machine, tiling);
  // B only passes through a PE, and can always do so a nonzero at a time.
  loaded.capacities.pe_b = std::max<Count>(1, loaded.capacities.pe_b);
  return loaded;
}

Architecture LoadedWith(const TilingTrace& tiles, const WorkloadFacts& workload,
                        const Architecture& machine) {
  Architecture loaded = LoadedWith(tiles.tiling, machine);
  const auto [a, b, z] = StorageOf(machine);
  if (tiles.grown() != nullptr && tiles.grown()->growth.charges_metadata()) {
    if (!loaded.loading) loaded.loading.emplace();
    loaded.loading->micro_bytes_of_a = MetadataPerNonzero(*tiles.a, a);
    loaded.loading->micro_bytes_of_b = MetadataPerNonzero(*tiles.b, b);
  }
  if (z.format != RowStorage::kBitmap && z.format != RowStorage::kDense) return loaded;
  const Count outputs = workload.output_nonzeros.value;
  const double beside =
      BytesOfZ(workload, machine) - static_cast<double>(outputs) * BytesOfBits(z.output_bits());
  if (!loaded.loading) loaded.loading.emplace();
  loaded.loading->z_bytes_beside_each_output = Ratio(std::max(0.0, beside), outputs);
  return loaded;
}

}  // namespace tailors::internal
