#include "tailors/study/capacity_probe.h"

#include "tailors/engine/run.h"
#include "tailors/variants/guided_scorer.h"
#include "tailors/variants/registry.h"
#include "tailors/variants/screening.h"

namespace tailors::internal {
namespace {

CapacityPoint PointOf(Count capacity, const Estimate& cycles, bool rough) {
  return {capacity, cycles.value, rough, cycles.low, cycles.high};
}

}  // namespace

bool ScalesInProportion(BufferLevel level, const Architecture& machine) {
  const Following follows = Following::In(machine);
  return level == BufferLevel::kGlb ? follows.glb_a && follows.glb_b : PesFollowTheirSize(machine);
}

CapacityProbe::CapacityProbe(SharedWork& work, Settings settings, const std::string& variant,
                             BufferLevel level)
    : original_(work), settings_(std::move(settings)), level_(level) {
  settings_.variants = {variant};
  if (variant != kFixedVariant) settings_.tiles.reset();
}

absl::Status CapacityProbe::MoveTo(Count capacity) {
  original_.Trim();
  if (!ScalesInProportion(level_, settings_.architecture))
    return settings_.Set(level_ == BufferLevel::kGlb ? "glb.capacity" : "pe.capacity",
                         absl::StrCat(capacity));
  ResizeFor(level_, capacity, settings_.architecture);
  return settings_.Derive();
}

absl::StatusOr<RunResult> CapacityProbe::RunAt(Count capacity) {
  TAILORS_RETURN_IF_ERROR(MoveTo(capacity));
  return RunVariants(original_, settings_);
}

absl::StatusOr<CapacityProbe::Choice> CapacityProbe::ChooseAt(Count capacity) {
  TAILORS_RETURN_IF_ERROR(MoveTo(capacity));
  TAILORS_RETURN_IF_ERROR(CheckRunnable(settings_, original_.workload()));
  work_ = original_.InOrder(settings_);
  TAILORS_ASSIGN_OR_RETURN(const auto variant, FindVariant(settings_.variants[0]));
  TAILORS_ASSIGN_OR_RETURN(const VariantChoice choice, variant->Choose(*work_, settings_));
  TAILORS_ASSIGN_OR_RETURN(Settings own, settings_.With(choice.chosen_settings));
  return Choice{choice.layout, std::move(own)};
}

absl::StatusOr<CapacityPoint> CapacityProbe::InFull(Count capacity, const Choice& choice) {
  TAILORS_ASSIGN_OR_RETURN(const auto trace,
                           work_->Complete(choice.layout, choice.settings, Coverage::kResultOnly));
  TAILORS_ASSIGN_OR_RETURN(
      const Evaluation evaluation,
      Evaluate(work_->Facts(settings_.counting()), *trace, choice.settings.architecture));
  return PointOf(capacity, evaluation.cycles, false);
}

std::optional<TilingTrace> CapacityProbe::IfFar(const Choice& choice,
                                                std::optional<double> far_cycles) {
  if (!far_cycles) return std::nullopt;
  const WorkloadFacts facts = work_->Facts(settings_.counting());
  Architecture machine = choice.settings.architecture;
  const absl::StatusOr<Layout> layout =
      DataflowOf(machine).Admit(choice.layout, facts.extents, work_->workload().b().dense());
  absl::StatusOr<TilingTrace> tiles =
      layout.ok() ? work_->TilesToScore(*layout, machine) : layout.status();
  if (!tiles.ok()) return std::nullopt;

  // Without a sample of its schedule, and without latencies, nothing waits. A machine that needs
  // more of the product than its tiles cannot be evaluated so, and is never far.
  machine.dram_latency_cycles = machine.glb_latency_cycles = 0;
  const auto is_far = [&] {
    const absl::StatusOr<Evaluation> floor = Evaluate(facts, *tiles, machine);
    return floor.ok() ? std::optional(floor->timing.total > *far_cycles) : std::nullopt;
  };
  std::optional<bool> far = is_far();
  if (far == false && tiles->a->slabs.parents() > 1) {
    tiles->spilled.value = FloorOfSpills(work_->Spilled(*tiles, machine, RoughCounts(settings_)));
    far = is_far();
  }
  return far == true ? std::optional(*std::move(tiles)) : std::nullopt;
}

absl::StatusOr<CapacityPoint> CapacityProbe::PointAt(Count capacity,
                                                     std::optional<double> far_cycles) {
  TAILORS_ASSIGN_OR_RETURN(const Choice choice, ChooseAt(capacity));
  std::optional<TilingTrace> tiles = IfFar(choice, far_cycles);
  if (!tiles) return InFull(capacity, choice);
  const Architecture& machine = choice.settings.architecture;
  CountPlan plan = CountPlan::Of(settings_, Coverage::kThisMachine);
  plan.outputs = RoughCounts(settings_);
  constexpr double kToleranceWhenFar = 0.05;
  plan.accuracy.tolerance = std::max(plan.accuracy.tolerance, kToleranceWhenFar);
  tiles->spilled = work_->Spilled(*tiles, machine, plan.outputs);
  TAILORS_ASSIGN_OR_RETURN(tiles->counts, work_->Counts(*tiles, machine, plan));
  const WorkloadFacts facts = work_->Facts(settings_.counting());
  TAILORS_ASSIGN_OR_RETURN(tiles->counts, work_->RefinedCounts(facts, *tiles, machine, plan));
  TAILORS_ASSIGN_OR_RETURN(const Evaluation evaluation, Evaluate(facts, *tiles, machine));
  const bool sampled =
      evaluation.cycles.sampled || tiles->spilled.sampled || tiles->summary().sampled_traffic;
  return PointOf(capacity, evaluation.cycles, sampled);
}

absl::StatusOr<std::optional<CapacityPoint>> CapacityProbe::PointUnlessFar(
    Count capacity, std::optional<double> far_cycles) {
  TAILORS_ASSIGN_OR_RETURN(const Choice choice, ChooseAt(capacity));
  if (IfFar(choice, far_cycles)) return std::nullopt;
  if (far_cycles) {
    TAILORS_ASSIGN_OR_RETURN(const double cycles,
                             LikelyFloorOfCycles(*work_, choice.layout, choice.settings));
    if (cycles > *far_cycles) return std::nullopt;
  }
  return InFull(capacity, choice);
}

}  // namespace tailors::internal
