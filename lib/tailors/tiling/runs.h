#ifndef TAILORS_TILING_RUNS_H_
#define TAILORS_TILING_RUNS_H_

#include "tailors/tiling/layout.h"

namespace tailors::internal {

// How many PE tiles CutIntoRuns() makes of so many nonzeros.
Count CountRuns(Count nonzeros, Runs runs);

// Each run is a tile row of its own, in one slab. Fails if there would be more than kMaxIndex.
absl::StatusOr<CutOperand> CutIntoRuns(const Pattern& operand, Runs runs);

}  // namespace tailors::internal

#endif  // TAILORS_TILING_RUNS_H_
