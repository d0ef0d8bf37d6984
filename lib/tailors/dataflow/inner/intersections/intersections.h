#ifndef TAILORS_DATAFLOW_INNER_INTERSECTIONS_INTERSECTIONS_H_
#define TAILORS_DATAFLOW_INNER_INTERSECTIONS_INTERSECTIONS_H_

#include "tailors/dataflow/inner/counts.h"
#include "tailors/dataflow/inner/intersections/tile_fibers.h"
#include "tailors/matrix/workload.h"

namespace tailors::internal::inner {

// The most pairs of tiles for which TraceIntersections() lists the work. Unlike the rest of a
// trace, that list takes time for each pair. Beyond these limits it fails for a sparse B, and gives
// only the totals for a dense B.
inline constexpr Count kMaxGlbTilePairs = Count{1} << 25;
inline constexpr Count kMaxPeTilePairs = Count{1} << 32;

// The sum over the slabs of A's `count` times B's. With &Slab::tiles, for example, that is the
// number of pairs of tiles that meet.
Count SumOfProducts(const LevelTrace& a, const LevelTrace& b, Count Slab::*count);

// The pairs of nonempty rows in matched PE tiles. Each takes at least one step.
Count RowPairs(const LevelTrace& a_pe, const LevelTrace& b_pe);

// A lower bound on the steps, from the slabs' sums alone: there is at least one step for each row
// pair, and at least one for each multiply.
Intersections LeastIntersections(const Workload& workload, Count multiplies, const OperandTrace& a,
                                 const OperandTrace& b);

// The fewest row pairs that are drawn for the total steps. One total needs far fewer draws than an
// estimate for each block does.
Count DrawsForATotal(Count budget);

// Counts the skip-ahead steps of every pair of nonempty rows in matched PE tiles. Above `budget`
// row pairs, they are estimated from a sample of at least `least_draws`, drawn from `seed`. The
// `fibers` are listed here, unless the caller has them.
Intersections TotalIntersections(const Workload& workload, const OperandTrace& a,
                                 const OperandTrace& b, Count budget, uint64_t seed,
                                 Count least_draws = 1, ListedFibers fibers = {});

// Like TotalIntersections(), but also lists the steps and outputs of each pair of GLB tiles. Above
// the budget, the listed steps come from a separate, larger sample, so they need not add up to the
// total. Each pair of PE tiles gets draws in proportion to the weight of its pairs of fibers.
absl::StatusOr<Intersections> TraceIntersections(const Workload& workload, const OperandTrace& a,
                                                 const OperandTrace& b, Count budget, uint64_t seed,
                                                 Count least_draws = 1);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_INTERSECTIONS_INTERSECTIONS_H_
