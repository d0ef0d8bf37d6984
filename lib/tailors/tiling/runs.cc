#include "tailors/tiling/runs.h"

namespace tailors::internal {

Count CountRuns(Count nonzeros, Runs runs) {
  return nonzeros / runs.glb * CeilDiv(runs.glb, runs.pe) + CeilDiv(nonzeros % runs.glb, runs.pe);
}

absl::StatusOr<CutOperand> CutIntoRuns(const Pattern& operand, Runs runs) {
  const Count total = operand.nonzeros();
  if (CountRuns(total, runs) > kMaxIndex)
    return Failure("more than ", kMaxIndex, " position-space tiles");
  const auto count = static_cast<Index>(CountRuns(total, runs));

  TileSetBuilder tiles(count, 1, count);
  Count position = 0;
  Index row = 0;
  for (Index tile = 0; tile < count; ++tile) {
    const Count glb_end = (position / runs.glb + 1) * runs.glb;
    const Count end = std::min({position + runs.pe, glb_end, total});
    Load load{static_cast<uint32_t>(end - position), 1};
    // Count one fiber for each row that the run has nonzeros of.
    for (; position < end; ++load.fibers) {
      while (operand.Offset(row + 1) <= position) ++row;
      position = std::min(end, operand.Offset(row + 1));
    }
    tiles.Add(tile, 0, load);
  }
  return CutOperand{runs, Grouping::Even(count, static_cast<Index>(CeilDiv(runs.glb, runs.pe))),
                    Grouping::Even(1, 1), std::move(tiles).Finish()};
}

}  // namespace tailors::internal
