// Searches for the best grid, by a pattern search over the six extents of the GLB's and the PEs'
// tiles.
//
// The starting points are the paper's tilings, SlabStarts() and LatticeStarts(). From each, best
// first, a descent scales one extent or several together, and keeps each move that lowers the
// score. These descents use coarse factors, and a last one from the best tiling uses finer ones
// too. RoughScorer scores the candidates and ends the search when its budget is spent. The leaders
// and the paper's tilings are then scored in full, and the best of them wins.
#include "tailors/variants/guided_search.h"

#include "tailors/variants/guided_moves.h"
#include "tailors/variants/guided_scorer.h"

namespace tailors::internal {
namespace {

// The shares of the budget at which the lattice, and then the coarse descents, are broken off.
constexpr double kLatticeShare = 0.4;
constexpr double kCoarseShare = 0.8;
constexpr double kFarBehind = 1.5;  // A start's objective, over the best so far.
constexpr Count kLargeNonzeros = 1'000'000;

// A move that lowers the objective by less than this share is kept, but does not start another
// round of moves.
constexpr double kLeastGain = 1e-4;

class GuidedSearch {
 public:
  GuidedSearch(SharedWork& work, const Settings& settings, double effort)
      : work_(work),
        settings_(settings),
        whole_{work.workload().m(), work.workload().k(), work.workload().n()},
        scorer_(work, settings, effort) {}

  absl::StatusOr<VariantChoice> Run() {
    // The paper's tilings stay in the running whatever their caveats.
    TAILORS_ASSIGN_OR_RETURN(std::vector<Tiling> finalists, PaperTilings());
    for (const Tiling& tiling : finalists)
      scorer_.Try(tiling, RoughScorer::Caveats::kTolerate, scorer_.best().score.objective);

    for (const Tiling& start : RankedStarts(finalists)) {
      if (scorer_.Done(kCoarseShare)) break;
      Descend(start, {2, 4});
    }
    Descend(scorer_.best().tiling, {1.25, 2, 1.1});

    for (const Tiling& leader : scorer_.Leaders()) finalists.push_back(leader);
    SortByScore(finalists);
    TAILORS_ASSIGN_OR_RETURN(const Tiling winner, BestInFull(finalists));
    Tax tax = tilers_tax_;
    tax += scorer_.tax();
    return VariantChoice{winner, tax};
  }

 private:
  absl::StatusOr<std::vector<Tiling>> PaperTilings() {
    std::vector<Tiling> tilings;
    for (const ShapeRule shape : {ShapeRule::kKFirst, ShapeRule::kSquare}) {
      for (const char* tiler : {"prescient", "swiftiles", "dense"}) {
        TilerOptions options = settings_.tiler;
        options.shape = shape;
        TAILORS_ASSIGN_OR_RETURN(const SharedWork::TilerChoice choice,
                                 work_.Choose(tiler, settings_.architecture, options));
        tilers_tax_ += choice.tax;
        if (std::count(tilings.begin(), tilings.end(), choice.tiling) == 0)
          tilings.push_back(choice.tiling);
      }
    }
    return tilings;
  }

  // The tilings `given`, and as many further starts as the budget allows, with the best first. In a
  // large matrix a schedule is slow to sample. So there a start that is far behind even without its
  // waits is not sampled, and is ranked by its score without them.
  std::vector<Tiling> RankedStarts(const std::vector<Tiling>& given) {
    std::vector<ScoredTiling> starts;
    starts.reserve(given.size());
    const bool is_large = work_.workload().a().nonzeros() >= kLargeNonzeros;
    for (const Tiling& tiling : given) starts.push_back({scorer_.ScoreOf(tiling), tiling});
    const auto add = [&](const std::vector<Tiling>& tilings, double share_of_budget) {
      for (const Tiling& tiling : tilings) {
        if (scorer_.Done(share_of_budget)) return;
        const double far_behind =
            is_large ? kFarBehind * scorer_.best().score.objective : kRuledOut.objective;
        starts.push_back({scorer_.Try(tiling, RoughScorer::Caveats::kRuleOut, far_behind), tiling});
      }
    };
    add(SlabStarts(work_.workload(), settings_.architecture.capacities), 1);
    add(LatticeStarts(scorer_.best().tiling, whole_), kLatticeShare);
    std::ranges::stable_sort(starts, {}, &ScoredTiling::score);
    std::vector<Tiling> ranked;
    for (size_t i = 0; i < starts.size(); ++i) {
      // Starts with equal scores are taken to be the same tiling in effect, so only one is kept.
      if (i == 0 || starts[i].score != starts[i - 1].score) ranked.push_back(starts[i].tiling);
    }
    return ranked;
  }

  // For each factor in turn, goes round all the moves until a round gains nothing.
  void Descend(Tiling start, std::initializer_list<double> factors) {
    ScoredTiling at{scorer_.Try(start), start};
    for (const double factor : factors) {
      for (bool gained = true; gained;) {
        gained = false;
        for (const Move& move : Moves()) {
          gained |= Follow(move, factor, at);
          gained |= Follow(move, 1 / factor, at);
        }
      }
    }
  }

  // Repeats one move for as long as it lowers the score. Returns whether any step was a real gain.
  bool Follow(const Move& move, double factor, ScoredTiling& at) {
    bool gained = false;
    while (!scorer_.Done()) {
      const Tiling next = Moved(at.tiling, move, factor, whole_);
      const Score score = scorer_.Try(next, RoughScorer::Caveats::kRuleOut, at.score.objective);
      if (score >= at.score) break;
      gained |= score.objective < at.score.objective * (1 - kLeastGain);
      at = {score, next};
    }
    return gained;
  }

  void SortByScore(std::vector<Tiling>& tilings) const {
    std::stable_sort(tilings.begin(), tilings.end(), [&](const Tiling& x, const Tiling& y) {
      return scorer_.ScoreOf(x) < scorer_.ScoreOf(y);
    });
  }

  // The best of the `finalists` by their full scores. One whose floor is above the best so far is
  // skipped.
  absl::StatusOr<Tiling> BestInFull(const std::vector<Tiling>& finalists) {
    ScoredTiling winner;
    absl::Status fault;
    for (const Tiling& tiling : finalists) {
      if (scorer_.FloorOf(tiling) > winner.score.objective) continue;
      const absl::StatusOr<Evaluation> evaluation = work_.Evaluate(tiling, settings_);
      fault.Update(evaluation.status());
      if (evaluation.ok())
        winner = std::min(winner, {Score::Of(*evaluation, settings_.objective), tiling});
    }
    if (winner.score == kRuledOut) return fault;
    return winner.tiling;
  }

  SharedWork& work_;
  const Settings& settings_;
  Extents whole_;
  RoughScorer scorer_;
  Tax tilers_tax_;
};

}  // namespace

absl::StatusOr<VariantChoice> SearchGrids(SharedWork& work, const Settings& settings,
                                          double effort) {
  return GuidedSearch(work, settings, effort).Run();
}

}  // namespace tailors::internal
