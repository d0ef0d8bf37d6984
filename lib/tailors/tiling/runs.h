#ifndef TAILORS_TILING_RUNS_H_
#define TAILORS_TILING_RUNS_H_

#include "tailors/tiling/layout.h"

namespace tailors::internal {

// How many PE tiles CutIntoRuns() makes of an operand with this many nonzeros.
Count CountRuns(Count nonzeros, Runs runs);

// Cuts an operand into runs of consecutive nonzeros (see Runs). Each PE run becomes a row of tiles
// of its own, and there is a single slab. Fails if there would be more than kMaxIndex runs.
absl::StatusOr<CutOperand> CutIntoRuns(const Pattern& operand, Runs runs);

}  // namespace tailors::internal

#endif  // TAILORS_TILING_RUNS_H_
