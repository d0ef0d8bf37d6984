#include "tailors/dataflow/inner/intersections.h"

#include "tailors/dataflow/inner/grown_steps.h"
#include "tailors/dataflow/inner/tile_pairs.h"

namespace tailors::internal::inner {
namespace {

absl::StatusOr<std::vector<TilePair>> PairsOf(const Workload& workload, const OperandTrace& a,
                                              const OperandTrace& b, StepSample sample) {
  if (std::holds_alternative<Runs>(a.cut)) return RunPairs(workload, a, b, sample);
  return workload.b().dense() ? DenseGridPairs(workload, a, b) : GridPairs(workload, a, b, sample);
}

bool HasTooManyPairs(const Workload& workload, const OperandTrace& a, const OperandTrace& b) {
  const bool visits_pe_pairs = !workload.b().dense() || std::holds_alternative<Runs>(a.cut);
  return SumOfProducts(a.glb, b.glb, &Slab::tiles) > kMaxGlbTilePairs ||
         (visits_pe_pairs && SumOfProducts(a.pe, b.pe, &Slab::tiles) > kMaxPeTilePairs);
}

}  // namespace

Count SumOfProducts(const LevelTrace& a, const LevelTrace& b, Count Slab::*count) {
  Wide sum = 0;
  for (size_t k = 0; k < a.slabs.size(); ++k) sum += Wide{a.slabs[k].*count} * (b.slabs[k].*count);
  return Saturated(sum);
}

// Draws favour long fibers, so one costs about as much as four usual row pairs. That is made up for
// only where the time would be felt.
Count DrawsFor(Count budget) {
  constexpr Count kFewDraws = 10'000'000;
  return std::max(budget / 4, std::min(budget, kFewDraws));
}

Count RowPairs(const LevelTrace& a_pe, const LevelTrace& b_pe) {
  return SumOfProducts(a_pe, b_pe, &Slab::row_groups);
}

Intersections LeastIntersections(const Workload& workload, Count multiplies, const OperandTrace& a,
                                 const OperandTrace& b) {
  const Count row_pairs = workload.b().dense() ? multiplies : RowPairs(a.pe, b.pe);
  return {std::max(row_pairs, multiplies), row_pairs, false, {}};
}

absl::StatusOr<Intersections> TraceIntersections(const Workload& workload, const OperandTrace& a,
                                                 const OperandTrace& b, Count budget,
                                                 uint64_t seed) {
  Intersections result = LeastIntersections(workload, workload.Multiplies(), a, b);
  result.sampled = !workload.b().dense() && result.row_pairs > budget;
  const StepSample sample{result.sampled ? std::optional(DrawsFor(budget)) : std::nullopt, seed};
  if (std::holds_alternative<Grown>(a.cut)) {
    if (!workload.b().dense()) result.steps = GrownSteps(workload, a, b, sample);
    return result;
  }
  if (HasTooManyPairs(workload, a, b)) {
    if (workload.b().dense()) return result;  // The least is then also the exact total.
    return Failure("intersection=skip-ahead is limited to ", kMaxGlbTilePairs,
                   " pairs of GLB tiles and ", kMaxPeTilePairs,
                   " pairs of PE tiles; use larger tiles, or intersection=ideal");
  }
  TAILORS_ASSIGN_OR_RETURN(result.pairs, PairsOf(workload, a, b, sample));
  Wide steps = 0;
  for (const TilePair& pair : result.pairs) steps += pair.steps;
  result.steps = Saturated(steps);
  return result;
}

}  // namespace tailors::internal::inner
