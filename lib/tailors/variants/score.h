#ifndef TAILORS_VARIANTS_SCORE_H_
#define TAILORS_VARIANTS_SCORE_H_

#include <limits>

#include "tailors/config/settings.h"
#include "tailors/dataflow/evaluate.h"

namespace tailors::internal {

// How good a tiling is under an objective. Lower is better.
struct Score {
  static Score Of(const Evaluation& evaluation, Objective objective) {
    const double cycles = evaluation.timing.total;
    if (objective == Objective::kCycles) return {cycles, evaluation.energy_pj};
    return {evaluation.energy_pj * (objective == Objective::kProduct ? cycles : 1), cycles};
  }

  friend auto operator<=>(const Score&, const Score&) = default;

  double objective = 0;
  double tie_break = 0;
};

// Worse than any tiling's.
inline constexpr Score kRuledOut = {std::numeric_limits<double>::infinity(), 0};

}  // namespace tailors::internal

#endif  // TAILORS_VARIANTS_SCORE_H_
