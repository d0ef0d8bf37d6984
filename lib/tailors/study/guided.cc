// A pattern search over the six extents. It starts from the paper's tilings and from slabs that
// split K alone, and moves one extent at a time, or several together, by shrinking factors.
// Candidates are scored on exact tiles and a small sample of the spills; the finalists in full.
// The effort is counted in nonzeros touched, not in time, so the answer is reproducible.
#include "tailors/study/guided.h"

#include <array>
#include <limits>
#include <map>

#include "tailors/study/objective.h"
#include "tailors/trace/intersections.h"

namespace tailors {
namespace {

constexpr double kMaxBumpedShare = 0.5;
constexpr double kNearBound = 1.002;    // So close to the lower bound that the search stops.
constexpr double kSampleMargin = 1.06;  // How far off a rough score may be.
constexpr Count kEffortPerNonzero = 40;
constexpr Count kLeastEffort = 12'000'000;
constexpr Count kEffortPerCandidate = 8'000;
constexpr Score kRuledOut = {std::numeric_limits<double>::infinity(), 0};

// A move scales the marked extents of M1, K1, N1, M0, K0, N0: by the factor, or by its inverse.
using Move = std::array<int, 6>;
constexpr std::array<Move, 14> kMoves = {{{0, 0, 1, 0, 0, 0},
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
                                          {-1, 1, -1, -1, 1, -1}}};

// The nearest extent to extent × factor that cuts `whole` evenly, and is another one if it can be.
Index Scaled(Index extent, double factor, Index whole) {
  const auto now = static_cast<double>(CeilDiv(whole, extent));
  double parts = std::round(Ratio(whole, extent) / factor);
  if (parts == now) parts += factor > 1 ? -1 : 1;
  const auto even = static_cast<Index>(CeilDiv(whole, static_cast<Count>(std::max(1.0, parts))));
  return std::max<Index>(1, even == extent && factor > 1 ? extent + 1 : even);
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
    budget_ = kLeastEffort + kEffortPerNonzero * size_;
    rough_ = {Counting::kAuto, 200'000, settings.tiler.seed, 0.04, 256};
  }

  absl::StatusOr<Tracer::Choice> Run() {
    TAILORS_ASSIGN_OR_RETURN(std::vector<Tiling> finalists, PaperTilings());
    for (const Tiling& tiling : finalists) Try(tiling, true);
    std::vector<Tiling> starts = finalists;
    if (!Done()) AddSlabs(starts);
    SortByScore(starts);
    for (const Tiling& start : starts) Descend(start);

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
      for (const Extents pe : {strips, Extents{CeilSmall(strips.m), glb.k, CeilSmall(strips.n)}}) {
        starts.push_back(Tiling{glb, pe}.ClippedTo(facts_.extents));
        Try(starts.back());
      }
    }
  }

  // Small output blocks spill less.
  static Index CeilSmall(Index extent) { return static_cast<Index>(CeilDiv(extent, 16)); }

  void Descend(Tiling at) {
    Score score = Try(at);
    for (const double factor : {2.0, 4.0, 1.25, 2.0}) {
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

  bool Done() const { return effort_ > budget_ || best_.first.first <= bound_ * kNearBound; }

  Score RoughScore(const TilingTrace& trace) {
    const absl::StatusOr<Evaluation> evaluation = Evaluate(facts_, trace, settings_.architecture);
    if (!evaluation.ok()) return kRuledOut;
    if (settings_.objective == Objective::kCycles) bound_ = evaluation->bound.cycles;
    return ScoreOf(*evaluation, settings_.objective);
  }

  // A candidate that loses to `to_beat` even without spills gets that score, and is not sampled.
  Score Try(const Tiling& tiling, bool trusted = false, double to_beat = kRuledOut.first) {
    if (const auto known = scores_.find(tiling); known != scores_.end()) return known->second;
    tracer_.Trim();
    absl::StatusOr<TilingTrace> trace = tracer_.Tiles(tiling);
    if (!trace.ok()) return scores_[tiling] = kRuledOut;
    const Tax tax = TaxOfTracing(*trace);
    tax_ += tax;
    effort_ +=
        kEffortPerCandidate + 8 * tax.tiles + (tiling.pe.k < facts_.extents.k ? size_ : size_ / 16);
    if (!trusted && !IsCredible(facts_, *trace, settings_.architecture))
      return scores_[tiling] = kRuledOut;

    if (settings_.architecture.intersection == Intersection::kSkipAhead) {
      const Count pairs =
          tracer_.workload().b().dense() ? facts_.multiplies : RowPairs(*trace->a, *trace->b);
      trace->intersections = {std::max(pairs, facts_.multiplies), pairs, true, {}};
    }
    Score score = RoughScore(*trace);
    if (tiling.glb.k < facts_.extents.k) {
      if (score.first > (trusted ? best_.first.first * kSampleMargin : to_beat))
        return trusted ? scores_[tiling] = score : score;
      trace->spilled = tracer_.Spilled(*trace, rough_);
      effort_ += size_ + std::min(facts_.multiplies, 4 * size_);
      score = RoughScore(*trace);
    }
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
      if (scores_.at(tiling).first > winner.first.first * kSampleMargin) break;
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
  std::pair<Score, Tiling> best_ = {kRuledOut, {}};
};

}  // namespace

bool IsCredible(const WorkloadFacts& workload, const TilingTrace& trace,
                const Architecture& architecture) {
  const Buffers buffers(architecture);
  if (StatsOf(trace.b->glb.occupancies, buffers.glb_b, {}).bumped_share > kMaxBumpedShare ||
      StatsOf(trace.a->pe.occupancies, buffers.pe_a, {}).bumped_share > kMaxBumpedShare) {
    return false;
  }
  if (trace.tiling.pe.k == trace.tiling.glb.k) return true;
  // With K split at the PEs, a row of output blocks stays open across a GLB tile of B.
  const Pattern& a_rows = trace.a->pe.tiles.grid;
  const Pattern& b_rows = trace.b->glb.tiles.grid;
  const double open_outputs =
      Ratio(workload.output_nonzeros.value,
            Count{a_rows.NonemptyRows(0, a_rows.rows())} *
                CeilDiv(b_rows.nonzeros(), std::max<Index>(1, b_rows.cols())));
  return open_outputs <=
         static_cast<double>(std::max(buffers.glb_a.capacity, buffers.glb_b.capacity));
}

absl::StatusOr<Tracer::Choice> ChooseGuided(Tracer& tracer, const Settings& settings) {
  return GuidedSearch(tracer, settings).Run();
}

}  // namespace tailors
