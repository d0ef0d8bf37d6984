#ifndef TAILORS_DATAFLOW_INNER_INTERSECTIONS_TILE_PAIRS_H_
#define TAILORS_DATAFLOW_INNER_INTERSECTIONS_TILE_PAIRS_H_

#include <limits>
#include <optional>
#include <vector>

#include "tailors/dataflow/inner/counts.h"
#include "tailors/matrix/workload.h"

// These functions list the work of each pair of GLB tiles that meet, in the order of A's tiles.
// There is one for each way of cutting the operands.
namespace tailors::internal::inner {

// Whether the steps are counted in full or sampled, and how large the sample is.
struct StepSample {
  // The draws for each unit of weight, given the total `weight` of all pairs of fibers. It is
  // infinite if all pairs are to be counted.
  double DrawsPerWeight(double weight) const {
    return draws ? Ratio(*draws, weight) : std::numeric_limits<double>::infinity();
  }

  // How many row pairs to draw over the whole product. If it is absent, all are counted.
  std::optional<Count> draws;
  uint64_t seed = 1;
};

// For tiles on a grid, and a sparse B.
std::vector<TilePair> GridPairs(const Workload& workload, const OperandTrace& a,
                                const OperandTrace& b, StepSample sample);

// For tiles on a grid, and a dense B. A dense B is indexed and not intersected, so a step is a
// multiply.
std::vector<TilePair> DenseGridPairs(const Workload& workload, const OperandTrace& a,
                                     const OperandTrace& b);

// For runs, with a sparse or a dense B. If a row is cut between runs, each part is a fiber of its
// own, and the row's outputs count in the last GLB tile that holds a part of it.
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

// The index in its TileSet of the tile at (`row`, `slab`), which must not be empty.
inline Count PlaceOf(const Pattern& grid, Index row, Index slab) {
  const std::span<const Index> slabs = grid.Row(row);
  return grid.Offset(row) +
         static_cast<Count>(std::lower_bound(slabs.begin(), slabs.end(), slab) - slabs.begin());
}

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_INTERSECTIONS_TILE_PAIRS_H_
