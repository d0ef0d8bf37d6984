#include "tailors/tiling/uniform_occupancy.h"

namespace tailors::internal {

absl::StatusOr<PositionTiles> CutByPosition(const Pattern& operand, Count glb_capacity,
                                            Count pe_capacity) {
  const Count total = operand.nonzeros();
  const Count per_glb_tile = CeilDiv(glb_capacity, pe_capacity);
  const Count count =
      total / glb_capacity * per_glb_tile + CeilDiv(total % glb_capacity, pe_capacity);
  if (count > kMaxIndex) return Failure("more than ", kMaxIndex, " position-space tiles");

  TileSetBuilder tiles(static_cast<Index>(count), 1, count);
  Count position = 0;
  Index row = 0;
  for (Index tile = 0; tile < count; ++tile) {
    const Count glb_end = (position / glb_capacity + 1) * glb_capacity;
    const Count end = std::min({position + pe_capacity, glb_end, total});
    Load load{static_cast<uint32_t>(end - position), 1};
    for (; position < end; ++load.fibers) {
      while (operand.Offset(row + 1) <= position) ++row;
      position = std::min(end, operand.Offset(row + 1));
    }
    tiles.Add(tile, 0, load);
  }
  return PositionTiles{
      Nest({static_cast<Index>(count), 1}, {static_cast<Index>(per_glb_tile), 1}, {1, 1}),
      std::move(tiles).Finish()};
}

}  // namespace tailors::internal
