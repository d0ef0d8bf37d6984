// As in ExTensor, the PE tiles are squares that would fit even if they were dense, and only the GLB
// tiles are tuned. Two prescient shapes are scored roughly: tiles that span K, which spill nothing,
// and squares, which pass over A less often. If the squares win, so may flatter tiles. The best
// must then beat the tiles of the variant `prescient`.
#include "tailors/variants/tuned.h"

#include "tailors/variants/guided_scorer.h"

namespace tailors::internal {
namespace {

constexpr double kErrorOfARoughScore = 1.5;  // As a factor, either way.

// With a quarter of the extent along K. The other extents grow by less, since nonzeros lie
// unevenly.
Extents Flattened(Extents square) {
  const auto longer = [](Index rows) {
    return static_cast<Index>(std::min<Count>(Count{3} * rows, kMaxIndex));
  };
  return {longer(square.m), static_cast<Index>(CeilDiv(square.k, 4)), longer(square.n)};
}

// Sizing the PE tiles takes a tiler most of its time, unless all fit.
Architecture WithAmplePes(Architecture machine) {
  machine.capacities.pe_a = machine.capacities.pe_b = kMaxIndex;
  return machine;
}

// As a run has it, so that the winner's work is not done again.
absl::StatusOr<Score> ScoreInFull(SharedWork& work, const Tiling& tiling,
                                  const Settings& settings) {
  TAILORS_ASSIGN_OR_RETURN(const auto trace,
                           work.Complete(tiling, settings, Coverage::kResultOnly));
  TAILORS_ASSIGN_OR_RETURN(const Evaluation evaluation, Evaluate(work.Facts(settings.counting()),
                                                                 *trace, settings.architecture));
  return Score::Of(evaluation, settings.objective);
}

// A floor under the objective that, unlike the scorer's, has the real steps of skip-ahead. Long
// fibers take many steps for each pair.
double FloorWithSteps(SharedWork& work, const Tiling& tiling, const Settings& settings) {
  Architecture machine = settings.architecture;
  if (machine.intersection != Intersection::kSkipAhead) return 0;
  const absl::StatusOr<TilingTrace> tiles = work.Counted(tiling, settings, Coverage::kResultOnly);
  if (!tiles.ok()) return kRuledOut.objective;
  machine.schedule = Schedule::kWholeRun;
  machine.dram_latency_cycles = machine.glb_latency_cycles = 0;
  const absl::StatusOr<Evaluation> floor =
      Evaluate(work.Facts(settings.counting()), *tiles, machine);
  return floor.ok() ? Score::Of(*floor, settings.objective).objective : kRuledOut.objective;
}

// Whether `rival` is better than the scorer's best so far. Only a close race is scored in full.
bool BeatsTheBest(const Tiling& rival, SharedWork& work, const Settings& settings,
                  RoughScorer& scorer) {
  const ScoredTiling best = scorer.best();
  if (best.score == kRuledOut) return true;
  const double to_beat =
      std::max(best.score.objective, FloorWithSteps(work, best.tiling, settings));
  const double far_behind = kErrorOfARoughScore * to_beat;
  const double floor = FloorWithSteps(work, rival, settings);
  if (floor > far_behind ||
      scorer.Try(rival, RoughScorer::Caveats::kTolerate, far_behind).objective > far_behind)
    return false;
  if (kErrorOfARoughScore * std::max(floor, scorer.ScoreOf(rival).objective) < to_beat) return true;
  return ScoreInFull(work, rival, settings).value_or(kRuledOut) <=
         ScoreInFull(work, best.tiling, settings).value_or(kRuledOut);
}

}  // namespace

absl::StatusOr<TunedCandidates> CandidatesOfTuned(SharedWork& work, const Architecture& machine) {
  TAILORS_ASSIGN_OR_RETURN(const auto dense, work.Choose("dense", machine, {}));
  TAILORS_ASSIGN_OR_RETURN(const auto strips,
                           work.Choose("prescient", machine, {.shape = ShapeRule::kKFirst}));
  TAILORS_ASSIGN_OR_RETURN(const auto square, work.Choose("prescient", WithAmplePes(machine),
                                                          {.shape = ShapeRule::kSquare}));
  const Workload& workload = work.workload();
  const auto with_dense_pes = [&](Extents glb) {
    return Tiling{glb, dense.tiling.pe}.ClippedTo({workload.m(), workload.k(), workload.n()});
  };
  Tax tax = square.tax;
  tax += strips.tax;
  return TunedCandidates{with_dense_pes(square.tiling.glb), with_dense_pes(strips.tiling.glb),
                         with_dense_pes(Flattened(square.tiling.glb)), strips.tiling, tax};
}

absl::StatusOr<VariantChoice> TunedVariant::Choose(SharedWork& work,
                                                   const Settings& settings) const {
  TAILORS_ASSIGN_OR_RETURN(const TunedCandidates candidates,
                           CandidatesOfTuned(work, settings.architecture));
  RoughScorer scorer(work, settings, 1);
  Tiling best = candidates.prescient;
  const auto improves = [&](const Tiling& tiling) {
    const Score before = scorer.best().score;
    const bool is_better =
        scorer.Try(tiling, RoughScorer::Caveats::kTolerate, before.objective) < before;
    if (is_better) best = tiling;
    return is_better;
  };
  improves(candidates.square);
  if (!improves(candidates.full_width)) improves(candidates.flat);
  if (BeatsTheBest(candidates.prescient, work, settings, scorer)) best = candidates.prescient;
  Tax tax = scorer.tax();
  tax += candidates.tax;
  return VariantChoice{best, tax};
}

}  // namespace tailors::internal
