#include "tailors/variants/guided_contest.h"

#include "tailors/variants/screening.h"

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
  TAILORS_ASSIGN_OR_RETURN(const TilingTrace tiles, work_.TilesToScore(admitted, architecture));
  if (!trusted) AddTax(TaxOfMeasuring(tiles));
  if (has_best()) {
    TAILORS_ASSIGN_OR_RETURN(const bool may_win, MayBeat(work_, tiles, machine.settings,
                                                         best_score_.objective / margin));
    if (!may_win) return false;
  }
  TAILORS_ASSIGN_OR_RETURN(const auto trace,
                           work_.Complete(admitted, machine.settings, Coverage::kResultOnly));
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

}  // namespace tailors::internal
