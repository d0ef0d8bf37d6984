#ifndef TAILORS_VARIANTS_GUIDED_SCORER_H_
#define TAILORS_VARIANTS_GUIDED_SCORER_H_

#include <map>
#include <set>

#include "tailors/variants/score.h"
#include "tailors/variants/variant.h"

namespace tailors::internal {

// How a search samples spills.
CountOptions RoughCounts(const Settings& settings);

// What sampled spills cannot well be below: twice as far below the estimate as its interval
// reaches.
inline Count FloorOfSpills(const Estimate& spilled) {
  return spilled.low - std::min(spilled.low, spilled.value - spilled.low);
}

struct ScoredTiling {
  Score score = kRuledOut;
  Tiling tiling;

  friend auto operator<=>(const ScoredTiling&, const ScoredTiling&) = default;
};

// Scores the candidates of the variant `guided` roughly, on exact tiles and small samples of the
// spills and the schedule, and keeps the books of its search. Effort is counted in nonzeros
// touched, not in time, so that the answer is the same on any machine.
class RoughScorer {
 public:
  // What becomes of a candidate whose tiling has a caveat, as it can on an idealised machine.
  enum class Caveats { kRuleOut, kTolerate };

  RoughScorer(SharedWork& work, const Settings& settings, double share_of_budget);

  // A candidate that is above `to_beat` even without spills or waits gets that score, and is not
  // sampled.
  Score Try(const Tiling& tiling, Caveats caveats = Caveats::kRuleOut,
            double to_beat = kRuledOut.objective);

  // Whether that share of the budget is spent, or the best is as good as the lower bound allows.
  bool Done(double share_of_budget = 1) const;

  // For a tiling that was tried with nothing to beat, or with its caveats tolerated.
  Score ScoreOf(const Tiling& tiling) const { return scores_.at(tiling); }

  // What the objective of a tried tiling cannot well be below, once it is scored in full.
  double FloorOf(const Tiling& tiling) const;

  const ScoredTiling& best() const { return best_; }

  // The best, and its nearest rivals where a rough schedule may have put them in the wrong order.
  std::vector<Tiling> Leaders() const;

  const Tax& tax() const { return tax_; }

 private:
  struct Verdict {
    Score score = kRuledOut;
    double cycles = 0;
  };

  absl::StatusOr<TilingTrace> Measure(const Tiling& tiling);
  Verdict Judge(const TilingTrace& trace, bool with_waits = false);
  Verdict JudgeWithSpills(const Tiling& tiling, TilingTrace& trace);
  Verdict JudgeWithSchedule(TilingTrace& trace);

  SharedWork& work_;
  const Settings& settings_;
  // With ideal intersection, whose waits are all that CountDetail::kRough need count.
  Architecture rough_machine_;
  WorkloadFacts facts_;
  Count size_;  // The nonzeros and rows that one pass over the operands touches.
  Count budget_;
  Count effort_ = 0;
  double least_objective_ = 0;
  Tax tax_;
  ScoredTiling best_;
  std::set<ScoredTiling> timed_;  // Those whose schedule was sampled.
  std::map<Tiling, Score> scores_;
  std::map<Tiling, double> floors_;
};

}  // namespace tailors::internal

#endif  // TAILORS_VARIANTS_GUIDED_SCORER_H_
