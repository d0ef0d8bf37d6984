#ifndef TAILORS_VARIANTS_GUIDED_SCORER_H_
#define TAILORS_VARIANTS_GUIDED_SCORER_H_

#include <map>
#include <set>

#include "tailors/variants/score.h"
#include "tailors/variants/variant.h"

namespace tailors::internal {

// The options under which a search samples spills: a small sample, with a wide interval.
CountOptions RoughCounts(const Settings& settings);

// A number that the true spills are very unlikely to be below: twice as far below the estimate as
// its interval reaches.
inline Count FloorOfSpills(const Estimate& spilled) {
  return spilled.low - std::min(spilled.low, spilled.value - spilled.low);
}

struct ScoredTiling {
  Score score = kRuledOut;
  Tiling tiling;

  friend auto operator<=>(const ScoredTiling&, const ScoredTiling&) = default;
};

// Scores the candidates of the variants `guided` and `tuned` roughly, on exact tiles and small
// samples of the spills and the schedule. It also keeps the best so far, the tax and the effort
// spent. Effort is counted in nonzeros touched, not in time, so that the answer is the same on any
// computer.
//
// A *floor* is a value that a candidate's objective will not be below once it is scored in full.
class RoughScorer {
 public:
  // What becomes of a candidate whose result has a caveat; see Dataflow::Caveats().
  enum class Caveats { kRuleOut, kTolerate };

  RoughScorer(SharedWork& work, const Settings& settings, double share_of_budget);

  // The rough score of `tiling`. If its objective is above `to_beat` before its spills or its waits
  // are counted, they are not sampled, and the score so far is returned.
  Score Try(const Tiling& tiling, Caveats caveats = Caveats::kRuleOut,
            double to_beat = kRuledOut.objective);

  // Whether that share of the budget is spent, or the best is as good as the lower bound allows.
  bool Done(double share_of_budget = 1) const;

  // The score that Try() gave. The tiling must have been tried without `to_beat`, or under
  // kTolerate.
  Score ScoreOf(const Tiling& tiling) const { return scores_.at(tiling); }

  // A floor under the objective of a tiling that was tried; 0 for any other.
  double FloorOf(const Tiling& tiling) const;

  const ScoredTiling& best() const { return best_; }

  // The best tiling, and up to two runners-up whose schedule was sampled, since small samples may
  // have ranked them wrongly.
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
  // The run's machine with ideal intersection. Rough schedules are timed on it, since the counts of
  // CountDetail::kRough need not cover the waits under skip-ahead.
  Architecture rough_machine_;
  WorkloadFacts facts_;
  Count size_;  // The nonzeros and rows that one pass over the operands touches.
  Count budget_;
  Count effort_ = 0;
  double least_objective_ = 0;
  Tax tax_;
  ScoredTiling best_;
  std::set<ScoredTiling> timed_;  // The candidates whose schedule was sampled.
  std::map<Tiling, Score> scores_;
  std::map<Tiling, double> floors_;
};

}  // namespace tailors::internal

#endif  // TAILORS_VARIANTS_GUIDED_SCORER_H_
