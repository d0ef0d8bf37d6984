#include "tailors/variants/guided_contest.h"

#include "tailors/variants/guided_scorer.h"

namespace tailors::internal {

Contest::Contest(SharedWork& work, const Settings& settings)
    : work_(work), objective_(settings.objective), facts_(work.Facts(settings.counting())) {}

bool Contest::Enter(const Layout& layout, const Machine& machine, double margin, bool trusted) {
  const absl::StatusOr<bool> won = Judge(layout, machine, margin, trusted);
  fault_.Update(won.status());
  return won.value_or(false);
}

bool Contest::Settled() const {
  return objective_ == Objective::kCycles && best_score_.objective <= least_cycles_ * kRivalMargin;
}

absl::StatusOr<VariantChoice> Contest::Result() const {
  if (!has_best()) return fault_;
  return best_;
}

absl::StatusOr<bool> Contest::Judge(const Layout& layout, const Machine& machine, double margin,
                                    bool trusted) {
  const Architecture& architecture = machine.settings.architecture;
  TAILORS_ASSIGN_OR_RETURN(
      const Layout admitted,
      DataflowOf(architecture).Admit(layout, facts_.extents, work_.workload().b().dense()));
  if (Settled() || !entered_.emplace(admitted, machine.chosen).second) return false;
  work_.Trim();
  TAILORS_ASSIGN_OR_RETURN(const TilingTrace tiles, work_.Tiles(admitted));
  if (!trusted) AddTax(TaxOfMeasuring(tiles));
  if (has_best()) {
    TAILORS_ASSIGN_OR_RETURN(const bool may_win,
                             MayBeat(tiles, machine.settings, best_score_.objective / margin));
    if (!may_win) return false;
  }
  TAILORS_ASSIGN_OR_RETURN(const auto trace,
                           work_.Complete(admitted, machine.settings, Coverage::kThisMachine));
  TAILORS_ASSIGN_OR_RETURN(const Evaluation evaluation, Evaluate(facts_, *trace, architecture));
  const Score score = Score::Of(evaluation, objective_);
  if (Score{score.objective * margin, score.tie_break} >= best_score_) return false;
  if (!trusted && !CaveatsOn(facts_, *trace, architecture, evaluation.timing.total).empty())
    return false;
  best_ = {trace->layout(), best_.tax, std::nullopt, machine.chosen};
  best_score_ = score;
  least_cycles_ = evaluation.bound.cycles;
  return true;
}

// Waits and spills only add, so the floor is first taken without either, and then with rough
// spills.
absl::StatusOr<bool> Contest::MayBeat(TilingTrace tiles, const Settings& settings, double to_beat) {
  Architecture machine = settings.architecture;
  machine.schedule = Schedule::kWholeRun;
  machine.dram_latency_cycles = machine.glb_latency_cycles = 0;
  TAILORS_ASSIGN_OR_RETURN(tiles.counts,
                           work_.Counts(tiles, machine, {.detail = CountDetail::kFloor}));
  TAILORS_ASSIGN_OR_RETURN(Evaluation floor, Evaluate(facts_, tiles, machine));
  if (Score::Of(floor, objective_).objective > to_beat) return false;
  tiles.spilled.value = FloorOfSpills(work_.Spilled(tiles, machine, RoughCounts(settings)));
  TAILORS_ASSIGN_OR_RETURN(floor, Evaluate(facts_, tiles, machine));
  return Score::Of(floor, objective_).objective <= to_beat;
}

}  // namespace tailors::internal
