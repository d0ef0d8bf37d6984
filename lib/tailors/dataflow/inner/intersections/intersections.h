#ifndef TAILORS_DATAFLOW_INNER_INTERSECTIONS_INTERSECTIONS_H_
#define TAILORS_DATAFLOW_INNER_INTERSECTIONS_INTERSECTIONS_H_

#include "tailors/dataflow/inner/counts.h"
#include "tailors/matrix/workload.h"

namespace tailors::internal::inner {

// Beyond these, the list of pairs is refused: unlike the rest of a trace, it costs a step for each.
// A dense B then gets its totals alone.
inline constexpr Count kMaxGlbTilePairs = Count{1} << 25;
inline constexpr Count kMaxPeTilePairs = Count{1} << 32;

// The sum over the slabs of A's count times B's.
Count SumOfProducts(const LevelTrace& a, const LevelTrace& b, Count Slab::*count);

// How many row pairs a sample draws under `budget`.
Count DrawsFor(Count budget);

// The pairs of nonempty rows in matched PE tiles. Each takes at least one step.
Count RowPairs(const LevelTrace& a_pe, const LevelTrace& b_pe);

// Totals that the steps cannot be below, from the slab sums alone.
Intersections LeastIntersections(const Workload& workload, Count multiplies, const OperandTrace& a,
                                 const OperandTrace& b);

// Counts the skip-ahead steps of every pair of nonempty rows in matched PE tiles. Above `budget`
// row pairs, they are estimated from a sample that is drawn from `seed`.
Intersections TotalIntersections(const Workload& workload, const OperandTrace& a,
                                 const OperandTrace& b, Count budget, uint64_t seed);

// The same totals, and the steps and the outputs of each pair of GLB tiles. Above the budget those
// have a larger sample of their own, in which each pair of PE tiles has the same share of its row
// pairs.
absl::StatusOr<Intersections> TraceIntersections(const Workload& workload, const OperandTrace& a,
                                                 const OperandTrace& b, Count budget,
                                                 uint64_t seed);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_INTERSECTIONS_INTERSECTIONS_H_
