// A pattern search over the six extents. It starts from the paper's tilings and from slabs that
// split K alone, and moves one extent at a time, or several together, by shrinking factors.
// Candidates are scored on exact tiles and a small sample of the spills; the finalists in full.
// The effort is counted in nonzeros touched, not in time, so the answer is reproducible.
#include "tailors/study/guided.h"

#include <array>
#include <limits>
#include <map>

#include "tailors/model/caveats.h"
#include "tailors/study/objective.h"
#include "tailors/trace/intersections.h"

namespace tailors::internal {
namespace {

constexpr double kNearBound = 1.002;  // So close to the lower bound that the search stops.
constexpr Count kEffortPerNonzero = 40;
constexpr Count kLeastEffort = 18'000'000;
constexpr Count kSmallSize = 30'000;  // So small that all stays in cache, and effort is cheap.
constexpr Count kSmallEffort = 60'000'000;
constexpr Count kMultipliesPerEffort = 300;  // A sample of the spills touches a few rows' products.
constexpr Count kEffortPerCandidate = 8'000;
constexpr Score kRuledOut = {std::numeric_limits<double>::infinity(), 0};

// A move scales the marked extents of M1, K1, N1, M0, K0, N0: by the factor, or by its inverse.
using Move = std::array<int, 6>;
constexpr std::array<Move, 18> kMoves = {{{0, 0, 1, 0, 0, 0},
                                          {0, 1, 0, 0, 0, 0},
                                          {1, 0, 0, 0, 0, 0},
                                          {0, 0, 0, 1, 0, 1},
                                          {0, 0, 0, 0, 1, 0},
                                          {0, 0, 0, 1, 0, 0},
                                          {0, 0, 0, 0, 0, 1},
                                          {0, 0, 0, 1, 1, 1},
                                          {1, 0, 1, 0, 0, 0},
                                          {-1, 1, -1, 0, 0, 0},
                                          {0, 1, 0, 0, 1, 0},
                                          {0, 0, 1, 0, 0, 1},
                                          {0, 0, 0, -1, 1, -1},
                                          {-1, 1, -1, -1, 1, -1},
                                          {1, 0, 0, 1, 0, 0},
                                          {0, 0, 0, -1, 1, 0},
                                          {0, 1, 0, -1, 1, 0},
                                          {0, 0, 0, 0, 1, 1}}};

// The nearest extent to extent × factor that cuts `whole` evenly, and is another one if it can be.
Index Scaled(Index extent, double factor, Index whole) {
  const auto now = static_cast<double>(CeilDiv(whole, extent));
  double parts = std::round(Ratio(whole, extent) / factor);
  if (parts == now) parts += factor > 1 ? -1 : 1;
  const auto even = static_cast<Index>(CeilDiv(whole, static_cast<Count>(std::max(1.0, parts))));
  return std::max<Index>(1, even == extent && factor > 1 ? extent + 1 : even);
}

Index Stretched(Index extent, double factor) {
  return static_cast<Index>(std::clamp(extent * factor, 1.0, double{kMaxIndex}));
}

Tiling Moved(const Tiling& from, const Move& move, double factor, Extents whole) {
  Tiling to = from;
  constexpr std::array kDimensions = {&Extents::m, &Extents::k, &Extents::n};
  for (size_t i = 0; i < move.size(); ++i) {
    if (move[i] == 0) continue;
    Index& extent = (i < 3 ? to.glb : to.pe).*kDimensions[i % 3];
    const Index bound = std::max<Index>(1, (i < 3 ? whole : to.glb).*kDimensions[i % 3]);
    extent = Scaled(std::min(extent, bound), std::pow(factor, move[i]), bound);
  }
  return to.ClippedTo(whole);
}

class GuidedSearch {
 public:
  GuidedSearch(Tracer& tracer, const Settings& settings)
      : tracer_(tracer), settings_(settings), facts_(tracer.Facts(settings.counting())) {
    const Workload& workload = tracer.workload();
    size_ = workload.a().nonzeros() + workload.m() + workload.n() +
            (workload.b().dense() ? 0 : workload.b().nonzeros());
    budget_ = size_ < kSmallSize ? kSmallEffort : kLeastEffort + kEffortPerNonzero * size_;
    rough_ = {Counting::kAuto, 200'000, settings.tiler.seed, 0.04, 256};
  }

  absl::StatusOr<Tracer::Choice> Run() {
    TAILORS_ASSIGN_OR_RETURN(std::vector<Tiling> finalists, PaperTilings());
    for (const Tiling& tiling : finalists) Try(tiling, true, best_.first.first);
    std::vector<Tiling> starts = finalists;
    if (!Done()) AddSlabs(starts);
    AddLattice(starts);
    SortByScore(starts);
    // Starts that score alike are one tiling in all that matters.
    const auto alike = [&](const Tiling& x, const Tiling& y) {
      return scores_.at(x) == scores_.at(y);
    };
    starts.erase(std::unique(starts.begin(), starts.end(), alike), starts.end());
    for (const Tiling& start : starts) {
      if (Done(0.8)) break;
      Descend(start, {2, 4});
    }
    Descend(best_.second, {1.25, 2, 1.1});

    if (best_.first < kRuledOut) finalists.push_back(best_.second);
    SortByScore(finalists);
    return Judge(finalists);
  }

 private:
  absl::StatusOr<std::vector<Tiling>> PaperTilings() {
    std::vector<Tiling> tilings;
    for (const ShapeRule shape : {ShapeRule::kKFirst, ShapeRule::kSquare}) {
      for (const char* tiler : {"prescient", "swiftiles", "dense"}) {
        TilerOptions options = settings_.tiler;
        options.shape = shape;
        TAILORS_ASSIGN_OR_RETURN(const auto choice,
                                 tracer_.Choose(tiler, settings_.architecture.capacities, options));
        tax_ += choice.tax;
        if (std::count(tilings.begin(), tilings.end(), choice.tiling) == 0)
          tilings.push_back(choice.tiling);
      }
    }
    return tilings;
  }

  // From whole columns of B to whole rows, at the size that fills the buffers on average.
  void AddSlabs(std::vector<Tiling>& starts) {
    const Workload& workload = tracer_.workload();
    const Capacities& capacities = settings_.architecture.capacities;
    const auto part = [](Index whole, Count parts) {
      return static_cast<Index>(CeilDiv(whole, std::max<Count>(parts, 1)));
    };
    const Count b_tiles = CeilDiv(workload.b().nonzeros(), capacities.glb_b);
    for (Count slabs = 1; slabs < 8 * b_tiles && !Done();
         slabs = slabs < b_tiles ? std::min(4 * slabs, b_tiles) : 2 * slabs) {
      const Extents glb{
          part(workload.m(), CeilDiv(workload.a().nonzeros(), capacities.glb_a * slabs)),
          part(workload.k(), slabs), part(workload.n(), CeilDiv(b_tiles, slabs))};
      const Extents strips{
          part(workload.m(), CeilDiv(workload.a().nonzeros(), capacities.pe_a * slabs)), glb.k,
          part(workload.n(), CeilDiv(workload.b().nonzeros(), capacities.pe_b * slabs))};
      // Small output blocks spill less. Tiles that span M and N overbook, but pack their buffers.
      const Extents small{part(strips.m, 16), glb.k, part(strips.n, 16)};
      const Extents whole{workload.m(), glb.k, workload.n()};
      for (const Tiling& tiling : {Tiling{whole, strips}, Tiling{glb, strips}, Tiling{glb, small},
                                   Tiling{whole, {strips.m, glb.k, whole.n}}}) {
        if (Done()) return;
        starts.push_back(tiling.ClippedTo(facts_.extents));
        Try(starts.back());
      }
    }
  }

  // Energy has many local minima, so where candidates are cheap the search also starts from a
  // coarse lattice: K whole or split at each level, with rows that fill the buffers or that span
  // the tile.
  void AddLattice(std::vector<Tiling>& starts) {
    const Tiling centre = best_.second;
    const Extents whole = facts_.extents;
    for (const double slabs : {1.0, 0.5, 2.0, 0.125}) {
      for (const double pe_slabs : {1.0, 0.25, 0.06, 0.015}) {
        for (const double rows : {1.0, 6.0, 0.25, 2.0}) {
          Tiling tiling = centre;
          tiling.glb.k = Stretched(centre.glb.k, slabs);
          tiling.pe = {Stretched(centre.pe.m, rows),
                       Stretched(std::min(tiling.glb.k, whole.k), pe_slabs), 0};
          for (const Index n : {tiling.pe.m, tiling.glb.n, tiling.pe.k}) {
            if (Done(0.4)) return;
            tiling.pe.n = n;
            starts.push_back(tiling.ClippedTo(whole));
            Try(starts.back());
          }
        }
      }
    }
  }

  void Descend(Tiling at, std::initializer_list<double> factors) {
    Score score = Try(at);
    for (const double factor : factors) {
      for (bool improved = true; improved;) {
        improved = false;
        for (const Move& move : kMoves) {
          for (const double step : {factor, 1 / factor}) {
            while (!Done()) {
              const Tiling next = Moved(at, move, step, facts_.extents);
              const Score next_score = Try(next, false, score.first);
              if (next_score >= score) break;
              // A move that only breaks a tie is kept, but earns no further round.
              improved = improved || next_score.first < score.first * (1 - 1e-4);
              score = next_score;
              at = next;
            }
          }
        }
      }
    }
  }

  bool Done(double share_of_budget = 1) const {
    return Ratio(effort_, budget_) > share_of_budget || best_.first.first <= bound_ * kNearBound;
  }

  // Its score, and its cycles.
  std::pair<Score, double> Rough(const TilingTrace& trace) {
    const absl::StatusOr<Evaluation> evaluation = Evaluate(facts_, trace, settings_.architecture);
    if (!evaluation.ok()) return {kRuledOut, 0};
    if (settings_.objective == Objective::kCycles) bound_ = evaluation->bound.cycles;
    return {ScoreOf(*evaluation, settings_.objective), evaluation->timing.total};
  }

  // A candidate that loses to `to_beat` even without spills gets that score, and is not sampled.
  // The paper's tilings are `trusted`: they stay in the running whatever their caveats.
  Score Try(const Tiling& tiling, bool trusted = false, double to_beat = kRuledOut.first) {
    if (const auto known = scores_.find(tiling); known != scores_.end()) return known->second;
    tracer_.Trim();
    absl::StatusOr<TilingTrace> trace = tracer_.Tiles(tiling);
    if (!trace.ok()) return scores_[tiling] = kRuledOut;
    const Tax tax = TaxOfTracing(*trace);
    tax_ += tax;
    effort_ +=
        kEffortPerCandidate + 8 * tax.tiles + (tiling.pe.k < facts_.extents.k ? size_ : size_ / 16);

    if (settings_.architecture.intersection == Intersection::kSkipAhead) {
      const Count pairs =
          tracer_.workload().b().dense() ? facts_.multiplies : RowPairs(*trace->a, *trace->b);
      trace->intersections = {std::max(pairs, facts_.multiplies), pairs, true, {}};
    }
    auto [score, cycles] = Rough(*trace);
    floors_[tiling] = score.first;
    if (tiling.glb.k < facts_.extents.k) {
      if (score.first > to_beat) return trusted ? scores_[tiling] = score : score;
      const Estimate spilled = tracer_.Spilled(*trace, rough_);
      effort_ += size_ / 2 + std::min(facts_.multiplies, 2 * rough_.budget) +
                 facts_.multiplies / kMultipliesPerEffort;
      trace->spilled.value = spilled.low - std::min(spilled.low, spilled.value - spilled.low);
      floors_[tiling] = Rough(*trace).first.first;
      trace->spilled = spilled;
      std::tie(score, cycles) = Rough(*trace);
    }
    if (!trusted && !CaveatsOf(facts_, *trace, settings_.architecture, cycles).empty())
      score = kRuledOut;
    if (score < best_.first) best_ = {score, tiling};
    return scores_[tiling] = score;
  }

  void SortByScore(std::vector<Tiling>& tilings) const {
    std::stable_sort(tilings.begin(), tilings.end(), [&](const Tiling& x, const Tiling& y) {
      return scores_.at(x) < scores_.at(y);
    });
  }

  // Scores in full those that could still be the best.
  absl::StatusOr<Tracer::Choice> Judge(const std::vector<Tiling>& finalists) {
    std::pair<Score, Tiling> winner = {kRuledOut, {}};
    absl::Status fault;
    for (const Tiling& tiling : finalists) {
      if (floors_[tiling] > winner.first.first) continue;
      const absl::StatusOr<Evaluation> evaluation = tracer_.Evaluate(tiling, settings_);
      fault.Update(evaluation.status());
      if (evaluation.ok())
        winner = std::min(winner, {ScoreOf(*evaluation, settings_.objective), tiling});
    }
    if (winner.first == kRuledOut) return fault;
    return Tracer::Choice{winner.second, tax_};
  }

  Tracer& tracer_;
  const Settings& settings_;
  WorkloadFacts facts_;
  CountOptions rough_;
  Count size_ = 0;
  Count budget_ = 0;
  Count effort_ = 0;
  double bound_ = 0;
  Tax tax_;
  std::map<Tiling, Score> scores_;
  std::map<Tiling, double> floors_;  // What a full score cannot well be below.
  std::pair<Score, Tiling> best_ = {kRuledOut, {}};
};

}  // namespace

absl::StatusOr<Tracer::Choice> ChooseGuided(Tracer& tracer, const Settings& settings) {
  return GuidedSearch(tracer, settings).Run();
}

}  // namespace tailors::internal
