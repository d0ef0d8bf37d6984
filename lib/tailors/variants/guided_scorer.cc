// Scores a candidate tiling cheaply, in up to three stages: from its tiles alone, then with a small
// sample of its spills, and then with a small sample of its schedule. Spills and waits only add to
// a score, so a candidate is dropped at the first stage at which it is already behind.
//
// Each stage adds an estimate of its cost to the search's effort. The budget for that effort grows
// with the size of the workload.

#include "tailors/variants/guided_scorer.h"

#include "tailors/dataflow/dataflow.h"

namespace tailors::internal {
namespace {

constexpr double kNearBound = 1.002;  // So close to the lower bound that the search stops.
constexpr Count kLeastBudget = 18'000'000;
constexpr Count kBudgetPerNonzero = 40;
constexpr Count kLargeSize = 8'000'000;  // Beyond this the budget grows more slowly.
constexpr Count kBudgetPerLaterNonzero = 16;
// A workload below this size fits in the host's caches, so effort is cheap and the budget is
// larger.
constexpr Count kSmallSize = 30'000;
constexpr Count kSmallBudget = 60'000'000;

constexpr Count kEffortPerCandidate = 8'000;
constexpr Count kEffortPerTile = 8;
constexpr Count kFullWidthDiscount = 16;  // Tiles that span K are measured from row offsets alone.
constexpr Count kMultipliesPerEffort = 300;  // A sample of the spills touches a few rows' products.

constexpr CountOptions kRoughCounts = {.budget = 200'000, .half_width = 0.04, .min_rows = 256};

constexpr Count kRoughBlocks = kUsualScheduleBudget;
constexpr Count kEffortPerBlock = 4;

Architecture WithIdealIntersection(Architecture machine) {
  machine.intersection = Intersection::kIdeal;
  return machine;
}

Count BudgetFor(Count size) {
  if (size < kSmallSize) return kSmallBudget;
  const Count first = std::min(size, kLargeSize);
  return kLeastBudget + kBudgetPerNonzero * first + kBudgetPerLaterNonzero * (size - first);
}

Count SizeOf(const Workload& workload) {
  return workload.a().nonzeros() + workload.m() + workload.n() +
         (workload.b().dense() ? 0 : workload.b().nonzeros());
}

}  // namespace

RoughScorer::RoughScorer(SharedWork& work, const Settings& settings, double share_of_budget)
    : work_(work),
      settings_(settings),
      rough_machine_(WithIdealIntersection(settings.architecture)),
      facts_(work.Facts(settings.counting())),
      size_(SizeOf(work.workload())),
      budget_(static_cast<Count>(share_of_budget * static_cast<double>(BudgetFor(size_)))) {}

bool RoughScorer::Done(double share_of_budget) const {
  return Ratio(effort_, budget_) > share_of_budget ||
         best_.score.objective <= least_objective_ * kNearBound;
}

std::vector<Tiling> RoughScorer::Leaders() const {
  constexpr size_t kMostLeaders = 3;
  std::vector<Tiling> leaders;
  if (best_.score < kRuledOut) leaders.push_back(best_.tiling);
  for (auto next = timed_.begin(); next != timed_.end() && leaders.size() < kMostLeaders; ++next) {
    if (next->score != best_.score) leaders.push_back(next->tiling);
  }
  return leaders;
}

double RoughScorer::FloorOf(const Tiling& tiling) const {
  const auto floor = floors_.find(tiling);
  return floor == floors_.end() ? 0 : floor->second;
}

Score RoughScorer::Try(const Tiling& tiling, Caveats caveats, double to_beat) {
  if (const auto known = scores_.find(tiling); known != scores_.end()) return known->second;
  absl::StatusOr<TilingTrace> trace = Measure(tiling);
  if (!trace.ok()) return scores_[tiling] = kRuledOut;

  // Spills and waits only add, so each is counted only while the candidate can still win.
  Verdict verdict = Judge(*trace);
  floors_[tiling] = verdict.score.objective;

  const bool may_spill = tiling.glb.k < facts_.extents.k;
  const bool may_wait = trace->summary().incomplete;
  if (may_spill && verdict.score.objective <= to_beat) verdict = JudgeWithSpills(tiling, *trace);
  if ((may_spill || may_wait) && verdict.score.objective > to_beat) {
    // This score is only a floor. It is not remembered, since a later try with a higher `to_beat`
    // must count the rest. The exception is under kTolerate, whose callers look it up with
    // ScoreOf().
    if (caveats == Caveats::kTolerate) scores_[tiling] = verdict.score;
    return verdict.score;
  }
  if (may_wait) verdict = JudgeWithSchedule(*trace);

  if (caveats == Caveats::kRuleOut &&
      !CaveatsOn(facts_, *trace, rough_machine_, verdict.cycles).empty()) {
    verdict.score = kRuledOut;
  }
  if (verdict.score < best_.score) best_ = {verdict.score, tiling};
  if (may_wait && verdict.score < kRuledOut) timed_.insert({verdict.score, tiling});
  return scores_[tiling] = verdict.score;
}

// The candidate's tiles, with no spills and only the cheapest counts, so that their score is a
// floor.
absl::StatusOr<TilingTrace> RoughScorer::Measure(const Tiling& tiling) {
  work_.Trim();
  TAILORS_ASSIGN_OR_RETURN(
      const Layout admitted,
      DataflowOf(rough_machine_).Admit(tiling, facts_.extents, work_.workload().b().dense()));
  TAILORS_ASSIGN_OR_RETURN(TilingTrace trace, work_.TilesToScore(admitted, settings_.architecture));
  const Tax tax = TaxOfMeasuring(trace);
  tax_ += tax;
  effort_ += kEffortPerCandidate + kEffortPerTile * tax.tiles +
             (tiling.pe.k < facts_.extents.k ? size_ : size_ / kFullWidthDiscount);
  TAILORS_ASSIGN_OR_RETURN(
      trace.counts, work_.Counts(trace, settings_.architecture, {.detail = CountDetail::kFloor}));
  return trace;
}

RoughScorer::Verdict RoughScorer::Judge(const TilingTrace& trace, bool with_waits) {
  // A schedule can hide stalls behind other work, so a floor on the time must leave them out. The
  // latencies are set to 0 for that.
  Architecture machine = settings_.architecture;
  const bool skips_ahead = machine.intersection == Intersection::kSkipAhead;
  if (ModelsWaits(machine) && (!with_waits || skips_ahead))
    machine.dram_latency_cycles = machine.glb_latency_cycles = 0;
  absl::StatusOr<Evaluation> evaluation = Evaluate(facts_, trace, machine);
  if (!evaluation.ok()) return {};
  if (ModelsWaits(machine) && with_waits && skips_ahead) {
    const absl::StatusOr<Evaluation> ideal = Evaluate(facts_, trace, rough_machine_);
    if (ideal.ok())
      evaluation->timing.total = std::max(evaluation->timing.total, ideal->timing.total);
  }
  if (settings_.objective == Objective::kCycles) least_objective_ = evaluation->bound.cycles;
  return {Score::Of(*evaluation, settings_.objective), evaluation->timing.total};
}

CountOptions RoughCounts(const Settings& settings) {
  CountOptions options = kRoughCounts;
  options.seed = settings.tiler.seed;
  return options;
}

RoughScorer::Verdict RoughScorer::JudgeWithSchedule(TilingTrace& trace) {
  const CountPlan plan{CountDetail::kRough,
                       RoughCounts(settings_),
                       {.blocks = kRoughBlocks, .seed = settings_.tiler.seed}};
  absl::StatusOr<SharedCounts> counts = work_.Counts(trace, settings_.architecture, plan);
  if (!counts.ok()) return {};
  trace.counts = *counts;
  counts = work_.RefinedCounts(facts_, trace, settings_.architecture, plan);
  if (!counts.ok()) return {};
  trace.counts = *counts;
  const DataflowCounts::Summary work = trace.summary();
  effort_ += work.samples * (size_ / 2) + work.sampled_blocks * kEffortPerBlock +
             work.product_walks * (size_ + facts_.multiplies / kFullWidthDiscount);
  return Judge(trace, true);
}

RoughScorer::Verdict RoughScorer::JudgeWithSpills(const Tiling& tiling, TilingTrace& trace) {
  const Estimate spilled = work_.Spilled(trace, settings_.architecture, RoughCounts(settings_));
  effort_ += size_ / 2 + std::min(facts_.multiplies, 2 * kRoughCounts.budget) +
             facts_.multiplies / kMultipliesPerEffort;

  trace.spilled.value = FloorOfSpills(spilled);
  floors_[tiling] = Judge(trace).score.objective;
  trace.spilled = spilled;
  return Judge(trace);
}

}  // namespace tailors::internal
