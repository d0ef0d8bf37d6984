#ifndef TAILORS_DATAFLOW_INNER_INTERSECTIONS_TILE_PAIRS_H_
#define TAILORS_DATAFLOW_INNER_INTERSECTIONS_TILE_PAIRS_H_

#include <limits>
#include <optional>
#include <vector>

#include "tailors/dataflow/inner/counts.h"
#include "tailors/matrix/workload.h"

// The work of each pair of GLB tiles that meet, in the order of A's tiles, for each kind of tile.
namespace tailors::internal::inner {

// How the steps are found.
struct StepSample {
  // For pairs of fibers that weigh so much in all.
  double DrawsPerWeight(double weight) const {
    return draws ? Ratio(*draws, weight) : std::numeric_limits<double>::infinity();
  }

  std::optional<Count> draws;  // Of row pairs, over the whole product. Nothing counts them all.
  uint64_t seed = 1;
};

// Tiles on a grid.
std::vector<TilePair> GridPairs(const Workload& workload, const OperandTrace& a,
                                const OperandTrace& b, StepSample sample);

// The same for a dense B, whose rows are indexed and not intersected: a step is a multiply.
std::vector<TilePair> DenseGridPairs(const Workload& workload, const OperandTrace& a,
                                     const OperandTrace& b);

// Runs, for either kind of B. Each part of a cut row is a fiber of its own, and the row's outputs
// leave with the last GLB tile that holds a part of it.
absl::StatusOr<std::vector<TilePair>> RunPairs(const Workload& workload, const OperandTrace& a,
                                               const OperandTrace& b, StepSample sample);

// Adds one output block's steps to its pair.
inline void AddBlock(Count steps, TilePair& pair) {
  pair.steps += steps;
  pair.longest_block_steps = std::max(pair.longest_block_steps, steps);
}

// Adds the work of some of a pair's blocks.
inline void AddPart(const TilePair& part, TilePair& pair) {
  pair.steps += part.steps;
  pair.longest_block_steps = std::max(pair.longest_block_steps, part.longest_block_steps);
  pair.new_outputs += part.new_outputs;
  pair.spilled += part.spilled;
}

// The place of a tile in its TileSet.
inline Count PlaceOf(const Pattern& grid, Index row, Index slab) {
  const std::span<const Index> slabs = grid.Row(row);
  return grid.Offset(row) +
         static_cast<Count>(std::lower_bound(slabs.begin(), slabs.end(), slab) - slabs.begin());
}

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_INTERSECTIONS_TILE_PAIRS_H_
