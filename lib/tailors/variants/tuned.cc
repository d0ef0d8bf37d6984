// The variant `tuned`. As in ExTensor, the PE tiles are squares that would fit even if they were
// dense, and only the GLB tiles are tuned.
//
// Two prescient shapes of GLB tile are scored roughly: tiles that span K, which spill nothing, and
// squares, which pass over A less often. If the squares win, a flatter shape is tried too. The best
// of these is chosen only if it beats the tiles of the variant `prescient`.
#include "tailors/variants/tuned.h"

#include "tailors/variants/guided_scorer.h"

namespace tailors::internal {
namespace {

constexpr double kErrorOfARoughScore = 1.5;  // As a factor, either way.

// A flatter tile than `square`: a quarter as long along K, and three times as long along M and N.
// Four times would keep the area, but nonzeros lie unevenly.
Extents Flattened(Extents square) {
  const auto longer = [](Index rows) {
    return static_cast<Index>(std::min<Count>(Count{3} * rows, kMaxIndex));
  };
  return {longer(square.m), static_cast<Index>(CeilDiv(square.k, 4)), longer(square.n)};
}

// The machine with PE buffers that hold any tile. A tiler spends most of its time on sizing the PE
// tiles, so this makes it quick where only the GLB tiles are wanted.
Architecture WithAmplePes(Architecture machine) {
  machine.capacities.pe_a = machine.capacities.pe_b = kMaxIndex;
  return machine;
}

// Scores `tiling` just as the run itself will, so that the run can reuse the winner's counts.
absl::StatusOr<Score> ScoreInFull(SharedWork& work, const Tiling& tiling,
                                  const Settings& settings) {
  TAILORS_ASSIGN_OR_RETURN(const auto trace,
                           work.Complete(tiling, settings, Coverage::kResultOnly));
  TAILORS_ASSIGN_OR_RETURN(const Evaluation evaluation, Evaluate(work.Facts(settings.counting()),
                                                                 *trace, settings.architecture));
  return Score::Of(evaluation, settings.objective);
}

// A value that the objective will not be below. Unlike RoughScorer's floor, it counts the real
// steps of skip-ahead, which for long fibers are many more than one for each pair. It is 0 under
// ideal intersection.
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

// Whether `rival` is at least as good as the scorer's best so far. They are scored in full only if
// their rough scores are close.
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
