#ifndef TAILORS_STUDY_OBJECTIVE_H_
#define TAILORS_STUDY_OBJECTIVE_H_

#include <utility>

#include "tailors/model/evaluate.h"
#include "tailors/model/settings.h"

namespace tailors::internal {

// Lower is better. The second part breaks ties.
using Score = std::pair<double, double>;

inline Score ScoreOf(const Evaluation& evaluation, Objective objective) {
  const double cycles = evaluation.timing.total;
  if (objective == Objective::kCycles) return {cycles, evaluation.energy_pj};
  return {evaluation.energy_pj * (objective == Objective::kProduct ? cycles : 1), cycles};
}

// What a search pays to put one tiling before the model: it measures every tile.
inline Tax TaxOfTracing(const TilingTrace& trace) {
  const Distribution& a = trace.a->pe.occupancies;
  const Distribution& b = trace.b->pe.occupancies;
  return {a.tiles() + b.tiles(), a.nonzeros() + b.nonzeros()};
}

}  // namespace tailors::internal

#endif  // TAILORS_STUDY_OBJECTIVE_H_
