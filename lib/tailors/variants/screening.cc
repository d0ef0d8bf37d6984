// Rules out a candidate cheaply, by finding a *floor*: a value that its objective will not be
// below.
//
// Three floors are tried, each dearer and closer than the last. Waits and spills only add to the
// objective, so the first floor leaves out both, and the second adds a low estimate of the spills.
// The third is only for the objective of cycles: it is the cycles by a small sample of the
// schedule, less twice the half-width of their interval.

#include "tailors/variants/screening.h"

#include "tailors/variants/guided_scorer.h"
#include "tailors/variants/score.h"

namespace tailors::internal {
namespace {

constexpr double kLooseTolerance = 0.15;

}  // namespace

absl::StatusOr<bool> MayBeat(SharedWork& work, TilingTrace tiles, const Settings& settings,
                             double to_beat) {
  const WorkloadFacts facts = work.Facts(settings.counting());
  const auto objective_of = [&](const Evaluation& evaluation) {
    return Score::Of(evaluation, settings.objective).objective;
  };
  Architecture machine = settings.architecture;
  machine.schedule = Schedule::kWholeRun;
  machine.dram_latency_cycles = machine.glb_latency_cycles = 0;
  TAILORS_ASSIGN_OR_RETURN(tiles.counts, work.Counts(tiles, machine,
                                                     {.detail = CountDetail::kFloor,
                                                      .coverage = Coverage::kResultOnly}));
  TAILORS_ASSIGN_OR_RETURN(Evaluation floor, Evaluate(facts, tiles, machine));
  if (objective_of(floor) > to_beat) return false;

  tiles.spilled.value = FloorOfSpills(work.Spilled(tiles, machine, RoughCounts(settings)));
  TAILORS_ASSIGN_OR_RETURN(floor, Evaluate(facts, tiles, machine));
  if (objective_of(floor) > to_beat) return false;

  if (settings.objective != Objective::kCycles) return true;
  TAILORS_ASSIGN_OR_RETURN(const double cycles,
                           LikelyFloorOfCycles(work, tiles.layout(), settings));
  return cycles <= to_beat;
}

absl::StatusOr<double> LikelyFloorOfCycles(SharedWork& work, const Layout& layout,
                                           const Settings& settings) {
  if (!ModelsWaits(settings.architecture) || settings.tolerance == 0 ||
      settings.tolerance >= kLooseTolerance)
    return 0;
  Settings loose = settings;
  loose.tolerance = kLooseTolerance;
  TAILORS_ASSIGN_OR_RETURN(const Evaluation rough, work.Evaluate(layout, loose));
  return rough.timing.total - 2 * static_cast<double>(rough.cycles.half_width());
}

}  // namespace tailors::internal
