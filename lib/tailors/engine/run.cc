#include "tailors/engine/run.h"

#include <set>

#include "nlohmann/json.hpp"
#include "tailors/base/job.h"
#include "tailors/base/stopwatch.h"
#include "tailors/config/conflicts.h"
#include "tailors/model/cache_policy.h"
#include "tailors/variants/registry.h"

namespace tailors::internal {
namespace {

// The variant's tiles and counts. The schedule is sampled later, by SharedWork::Refined().
absl::StatusOr<VariantTrace> TraceVariant(SharedWork& work, const Settings& settings,
                                          const std::string& name, Coverage coverage) {
  TAILORS_ASSIGN_OR_RETURN(const auto variant, FindVariant(name));
  const Stopwatch stopwatch;
  TAILORS_ASSIGN_OR_RETURN(const VariantChoice choice, variant->Choose(work, settings));
  const double seconds = stopwatch.Seconds();
  TAILORS_ASSIGN_OR_RETURN(const Settings own, settings.With(choice.chosen_settings));
  TAILORS_ASSIGN_OR_RETURN(TilingTrace tiles, work.Counted(choice.layout, own, coverage));
  return VariantTrace{
      name, choice.tax, choice.chosen_y, Share(std::move(tiles)), seconds, choice.chosen_settings};
}

// Divides the variants' indices into two rounds. The second has the variants that repeat an earlier
// one's tiles, and so reuse its samples. In the first round their threads would only wait for those
// samples, and could not help to measure them.
std::array<std::vector<size_t>, 2> RoundsOf(std::span<const VariantTrace> variants) {
  std::array<std::vector<size_t>, 2> rounds;
  std::set<Layout> seen;
  for (size_t i = 0; i < variants.size(); ++i)
    rounds[seen.insert(variants[i].tiles->layout()).second ? 0 : 1].push_back(i);
  return rounds;
}

}  // namespace

absl::Status CheckRunnable(const Settings& settings) {
  TAILORS_RETURN_IF_ERROR(CheckForConflicts(settings.architecture));
  TAILORS_RETURN_IF_ERROR(CheckPoliciesArePresent(settings.architecture));
  for (const std::string& name : settings.VariantsToRun()) {
    TAILORS_ASSIGN_OR_RETURN(const auto variant, FindVariant(name));
    if (const std::optional<Layout> layout = variant->LayoutOn(settings.architecture))
      TAILORS_RETURN_IF_ERROR(
          At(name, DataflowOf(settings.architecture).Admit(*layout, {}, false).status()));
  }
  return absl::OkStatus();
}

absl::Status CheckRunnable(const Settings& settings, const Workload& workload) {
  TAILORS_RETURN_IF_ERROR(CheckRunnable(settings));
  return CheckDenseOperands(settings.architecture, workload.a_is_full(), workload.b_is_full());
}

absl::StatusOr<Trace> TraceVariants(SharedWork& original, const Settings& given,
                                    Coverage coverage) {
  TAILORS_ASSIGN_OR_RETURN(const Settings settings, given.With({}));
  TAILORS_RETURN_IF_ERROR(CheckRunnable(settings, original.workload()));
  const std::shared_ptr<SharedWork> in_order = original.InOrder(settings);
  SharedWork& work = *in_order;
  const std::vector<std::string> names = settings.VariantsToRun();
  JobStage stage("tracing the variants", 2 * names.size());
  // Transposing comes first: it then has all the threads, and its scratch is gone before tiles
  // exist.
  {
    const JobStage transposing("transposing", 0);
    work.workload().a();
    if (!work.workload().b().dense()) work.workload().b_by_k();
  }
  Trace trace{{}, DumpJson(settings.ToJson()), std::vector<VariantTrace>(names.size())};
  TAILORS_RETURN_IF_ERROR(TryParallelFor(names.size(), [&](size_t i) {
    TAILORS_ASSIGN_OR_RETURN(trace.variants[i], TraceVariant(work, settings, names[i], coverage));
    stage.Advance();
    return absl::OkStatus();
  }));
  // The schedules need the number of outputs, which counting a variant's spills may have found.
  trace.workload = work.Facts(settings.counting());
  if (const std::optional<ReorderFacts>& reorder = trace.workload.reorder) {
    for (VariantTrace& variant : trace.variants) variant.tax += {0, reorder->tax_nonzeros};
  }
  for (const std::vector<size_t>& round : RoundsOf(trace.variants)) {
    TAILORS_RETURN_IF_ERROR(TryParallelFor(round.size(), [&](size_t i) {
      VariantTrace& variant = trace.variants[round[i]];
      TAILORS_ASSIGN_OR_RETURN(const Settings own, settings.With(variant.chosen_settings));
      TAILORS_ASSIGN_OR_RETURN(variant.tiles, work.Refined(*variant.tiles, own, coverage));
      stage.Advance();
      return absl::OkStatus();
    }));
  }
  return trace;
}

absl::StatusOr<RunResult> RunVariants(SharedWork& work, const Settings& settings) {
  TAILORS_ASSIGN_OR_RETURN(const Trace trace, TraceVariants(work, settings, Coverage::kResultOnly));
  return ResultOf(trace, settings);
}

absl::StatusOr<TracedRun> RunAndTime(SharedWork& work, const Settings& settings,
                                     double read_seconds, Coverage coverage) {
  const Stopwatch stopwatch;
  TAILORS_ASSIGN_OR_RETURN(const Settings derived, settings.With({}));
  TAILORS_RETURN_IF_ERROR(CheckRunnable(derived, work.workload()));
  const std::shared_ptr<SharedWork> in_order = work.InOrder(derived);
  const double reordered = stopwatch.Seconds();
  TAILORS_ASSIGN_OR_RETURN(Trace trace, TraceVariants(*in_order, settings, coverage));
  const double traced = stopwatch.Seconds();
  TAILORS_ASSIGN_OR_RETURN(RunResult run, ResultOf(trace, settings));
  WallClock& clock =
      run.timing.emplace(WallClock{read_seconds, traced, stopwatch.Seconds() - traced, {}});
  if (trace.workload.reorder) clock.reorder_seconds = reordered;
  for (const VariantTrace& variant : trace.variants)
    clock.tiling_seconds_by.emplace_back(variant.variant, variant.tiling_seconds);
  return TracedRun{std::move(trace), std::move(run)};
}

}  // namespace tailors::internal
