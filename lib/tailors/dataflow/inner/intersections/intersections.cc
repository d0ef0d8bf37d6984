// Counts the steps of skip-ahead intersection.
//
// Every fiber of A is intersected with every fiber of B in the same PE slab. So the number of these
// row pairs follows from the slabs' sums, and the total steps can be found slab by slab, whichever
// tiles the fibers are in. Above a budget, the steps are estimated from a sample of row pairs that
// favours long fibers. tile_pairs.h splits the work by pair of GLB tiles, where that is needed.
#include "tailors/dataflow/inner/intersections/intersections.h"

#include "tailors/base/parallel.h"
#include "tailors/dataflow/inner/intersections/grown_steps.h"
#include "tailors/dataflow/inner/intersections/tile_fibers.h"
#include "tailors/dataflow/inner/intersections/tile_pairs.h"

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

// Every fiber of A meets every fiber of B in its slab, whichever tiles they are in.
void AddStepsOfSlabs(const TileFibers& of_a, const TileFibers& of_b, StepTally& tally) {
  constexpr Count kRowsPerTask = 1024;
  const double all_weight = WeightOfAllPairs(of_a, of_b);
  const Index slabs = of_a.by_slab().rows();
  ParallelRanges(slabs, 1 + slabs / 1024, [&](size_t first_slab, size_t last_slab) {
    for (auto slab = static_cast<Index>(first_slab); slab < last_slab; ++slab) {
      const WeighedFibers rows = of_a.OfSlab(slab);
      if (rows.fibers.empty() || of_b.OfSlab(slab).fibers.empty()) continue;
      ParallelRanges(rows.fibers.size(), kRowsPerTask, [&](size_t first, size_t last) {
        tally.Add(rows.Slice(first, last), of_b.OfSlab(slab), all_weight,
                  Count{slab} << 32 | first);
      });
    }
  });
}

// Returns the steps that add() puts into a tally. If `draws` is 0 they are exact. Otherwise they
// are sampled, to the error that ErrorOfSteps(draws) allows. That error is for the worst case, so a
// far smaller sample is tried first, and is kept if its own spread shows it to be close enough. If
// not, a second sample is sized from that spread, with at most `draws`.
Count StepsAsCloseAs(Count draws, uint64_t seed, absl::FunctionRef<void(StepTally&)> add) {
  constexpr Count kFirstSampleIsSmallerBy = 12;
  constexpr double kToSpare = 2;
  StepSample sample{std::nullopt, seed};
  if (draws > 0) sample.draws = CeilDiv(draws, kFirstSampleIsSmallerBy);
  StepTally first(sample);
  add(first);
  if (draws == 0) return first.steps();
  const auto most = static_cast<double>(draws);
  const double too_wide = first.error() / ErrorOfSteps(most);
  if (too_wide <= 1) return first.steps();
  StepTally second({static_cast<Count>(most * std::min(1.0, kToSpare * too_wide * too_wide /
                                                                kFirstSampleIsSmallerBy)),
                    ~seed});
  add(second);
  return second.steps();
}

// How many row pairs to draw for the steps of each pair of GLB tiles. Draws favour long fibers, so
// one draw costs about as much as four average row pairs. Budgets above 10 million draws are
// therefore cut by up to four times. Smaller ones are quick enough as they are.
Count DrawsForPairs(Count budget) {
  constexpr Count kFewDraws = 10'000'000;
  return std::max(budget / 4, std::min(budget, kFewDraws));
}

}  // namespace

Count DrawsForATotal(Count budget) {
  constexpr Count kFewDraws = 500'000;
  return std::max(budget / 200, std::min(budget, kFewDraws));
}

Count SumOfProducts(const LevelTrace& a, const LevelTrace& b, Count Slab::*count) {
  Wide sum = 0;
  ForEachNonemptySlab(a, [&](size_t k) { sum += Wide{a.slabs[k].*count} * (b.slabs[k].*count); });
  return Saturated(sum);
}

Count RowPairs(const LevelTrace& a_pe, const LevelTrace& b_pe) {
  return SumOfProducts(a_pe, b_pe, &Slab::row_groups);
}

Intersections LeastIntersections(const Workload& workload, Count multiplies, const OperandTrace& a,
                                 const OperandTrace& b) {
  const Count row_pairs = workload.b().dense() ? multiplies : RowPairs(a.pe, b.pe);
  return {std::max(row_pairs, multiplies), row_pairs, false, {}};
}

Intersections TotalIntersections(const Workload& workload, const OperandTrace& a,
                                 const OperandTrace& b, Count budget, uint64_t seed,
                                 Count least_draws, ListedFibers fibers) {
  Intersections result = LeastIntersections(workload, workload.Multiplies(), a, b);
  const bool grown = std::holds_alternative<Grown>(a.cut);
  result.pairs_left_out = !grown && !HasTooManyPairs(workload, a, b);
  if (workload.b().dense()) return result;  // With a dense B, the lower bound is exact.
  result.sampled = result.row_pairs > budget;
  result.draws = result.sampled ? std::max(least_draws, DrawsForATotal(budget)) : 0;
  if (grown) {
    result.steps = StepsAsCloseAs(result.draws, seed,
                                  [&](StepTally& tally) { AddGrownSteps(workload, a, b, tally); });
    return result;
  }
  if (!fibers.a) fibers = ListedFibers::Of(workload, a, b);
  result.steps = StepsAsCloseAs(
      result.draws, seed, [&](StepTally& tally) { AddStepsOfSlabs(*fibers.a, *fibers.b, tally); });
  return result;
}

absl::StatusOr<Intersections> TraceIntersections(const Workload& workload, const OperandTrace& a,
                                                 const OperandTrace& b, Count budget, uint64_t seed,
                                                 Count least_draws) {
  const auto total = [&] { return TotalIntersections(workload, a, b, budget, seed, least_draws); };
  if (std::holds_alternative<Grown>(a.cut)) return total();
  Intersections result = LeastIntersections(workload, workload.Multiplies(), a, b);
  result.sampled = !workload.b().dense() && result.row_pairs > budget;
  result.pair_draws = result.sampled ? DrawsForPairs(budget) : 0;
  const StepSample sample{result.sampled ? std::optional(result.pair_draws) : std::nullopt, seed};
  if (HasTooManyPairs(workload, a, b)) {
    if (workload.b().dense()) return result;
    return Failure("intersection=skip-ahead is limited to ", kMaxGlbTilePairs,
                   " pairs of GLB tiles and ", kMaxPeTilePairs,
                   " pairs of PE tiles in a trace and under schedule=tile-pair; use larger tiles, "
                   "or intersection=ideal");
  }
  TAILORS_ASSIGN_OR_RETURN(result.pairs, PairsOf(workload, a, b, sample));
  Wide steps = 0;
  for (const TilePair& pair : result.pairs) steps += pair.steps;
  result.steps = Saturated(steps);
  if (result.sampled) {
    const Intersections sampled = total();
    result.steps = sampled.steps;
    result.draws = sampled.draws;
  }
  return result;
}

}  // namespace tailors::internal::inner
