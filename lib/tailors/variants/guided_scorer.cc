#include "tailors/variants/guided_scorer.h"

#include "tailors/dataflow/dataflow.h"

namespace tailors::internal {
namespace {

constexpr double kNearBound = 1.002;  // So close to the lower bound that the search stops.
constexpr Count kLeastBudget = 18'000'000;
constexpr Count kBudgetPerNonzero = 40;
constexpr Count kSmallSize = 30'000;  // So small that all stays in cache, and effort is cheap.
constexpr Count kSmallBudget = 60'000'000;

constexpr Count kEffortPerCandidate = 8'000;
constexpr Count kEffortPerTile = 8;
constexpr Count kStripDiscount = 16;  // Tiles that span K are measured from row offsets alone.
constexpr Count kMultipliesPerEffort = 300;  // A sample of the spills touches a few rows' products.

constexpr CountOptions kRoughCounts = {.budget = 200'000, .half_width = 0.04, .min_rows = 256};

constexpr Count kRoughBlocks = 50'000;
constexpr Count kEffortPerBlock = 4;

Architecture WithIdealIntersection(Architecture machine) {
  machine.intersection = Intersection::kIdeal;
  return machine;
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
      budget_(static_cast<Count>(
          share_of_budget * static_cast<double>(size_ < kSmallSize
                                                    ? kSmallBudget
                                                    : kLeastBudget + kBudgetPerNonzero * size_))) {}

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
  const ScheduleNeeds needs =
      DataflowOf(rough_machine_).NeedsOf(*trace, rough_machine_, Coverage::kThisMachine);
  const bool may_spill = tiling.glb.k < facts_.extents.k;
  const bool may_wait = needs != ScheduleNeeds();
  if (may_spill && verdict.score.objective <= to_beat) verdict = JudgeWithSpills(tiling, *trace);
  if ((may_spill || may_wait) && verdict.score.objective > to_beat) {
    // Against a weaker rival it will need the rest, so the score is kept only for a finalist.
    if (caveats == Caveats::kTolerate) scores_[tiling] = verdict.score;
    return verdict.score;
  }
  if (may_wait) verdict = JudgeWithSchedule(needs, *trace);

  if (caveats == Caveats::kRuleOut &&
      !DataflowOf(rough_machine_).Caveats(facts_, *trace, rough_machine_, verdict.cycles).empty()) {
    verdict.score = kRuledOut;
  }
  if (verdict.score < best_.score) best_ = {verdict.score, tiling};
  if (may_wait && verdict.score < kRuledOut) timed_.insert({verdict.score, tiling});
  return scores_[tiling] = verdict.score;
}

// The tiles without spills. Under skip-ahead they get the least work that they could take.
absl::StatusOr<TilingTrace> RoughScorer::Measure(const Tiling& tiling) {
  work_.Trim();
  TAILORS_ASSIGN_OR_RETURN(TilingTrace trace, work_.Tiles(tiling));
  const Tax tax = TaxOfMeasuring(trace);
  tax_ += tax;
  effort_ += kEffortPerCandidate + kEffortPerTile * tax.tiles +
             (tiling.pe.k < facts_.extents.k ? size_ : size_ / kStripDiscount);
  if (settings_.architecture.intersection == Intersection::kSkipAhead)
    trace.intersections =
        DataflowOf(settings_.architecture).LeastIntersections(work_.Counter(), trace);
  return trace;
}

RoughScorer::Verdict RoughScorer::Judge(const TilingTrace& trace) {
  // The gangs can hide a stall behind other work, so it is no part of a floor on their time.
  Architecture machine = settings_.architecture;
  if (RunsGangs(machine) && (trace.schedule.samples.empty() || trace.intersections))
    machine.dram_latency_cycles = machine.glb_latency_cycles = 0;
  absl::StatusOr<Evaluation> evaluation = Evaluate(facts_, trace, machine);
  if (!evaluation.ok()) return {};
  if (trace.intersections && !trace.schedule.samples.empty()) {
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

RoughScorer::Verdict RoughScorer::JudgeWithSchedule(const ScheduleNeeds& needs,
                                                    TilingTrace& trace) {
  trace.schedule = work_.ScheduleOf(trace, rough_machine_, needs, RoughCounts(settings_),
                                    {.blocks = kRoughBlocks, .seed = settings_.tiler.seed});
  for (const auto& sample : trace.schedule.samples) {
    effort_ += size_ / 2;
    for (const GangWork& gang : sample->drawn) effort_ += kEffortPerBlock * gang.steps.size();
  }
  if (needs.open_outputs) effort_ += size_ + facts_.multiplies / kStripDiscount;
  return Judge(trace);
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
