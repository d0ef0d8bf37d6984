#include "tailors/engine/result.h"

#include <set>
#include "tailors/base/parallel.h"
#include "tailors/config/derived_energies.h"
#include "tailors/dataflow/dataflow.h"
#include "tailors/dataflow/loaded.h"

namespace tailors::internal {
namespace {

Count Rounded(double value) { return static_cast<Count>(std::llround(value)); }

BufferResult BufferOf(const LevelTrace& level, const BufferSpec& buffer, const Fetches& fetches) {
  return {buffer.capacity, buffer.fifo, level.tile_count(),
          StatsOf(level.occupancies, buffer, fetches), OccupancySummary::Of(level.occupancies)};
}

void PutTime(const Timing& timing, double clock_ghz, VariantResult& result) {
  result.cycles = WholeCycles(timing.total);
  result.seconds = std::ceil(timing.total) / (clock_ghz * 1e9);
  result.bottleneck = timing.bottleneck;
  result.cycles_by = {WholeCycles(timing.dram), WholeCycles(timing.glb),
                      WholeCycles(timing.compute)};
  result.stall_cycles = {WholeCycles(timing.dram_stall), WholeCycles(timing.glb_stall)};
}

ScheduleResult ScheduleOf(const Evaluation& evaluation, const ScheduleFigures& figures) {
  const auto if_limited = [](Count most) {
    return most < kMaxIndex ? std::optional(most) : std::nullopt;
  };
  return {.strips = figures.whole_rows,
          .gangs = figures.units,
          .measured_gangs = figures.measured_units,
          .cycles_count = evaluation.cycles,
          .load_imbalance = evaluation.timing.imbalance,
          .start_cycles = {WholeCycles(figures.dram_waits), WholeCycles(figures.glb_waits)},
          .copied_bytes = Rounded(figures.copied_bytes),
          .for_other_pes = figures.for_other_pes,
          .pes_used = if_limited(evaluation.restraint.most_pes),
          .band_rows = if_limited(evaluation.restraint.most_band_rows)};
}

void PutTraffic(const TilingTrace& trace, const Traffic& traffic, const Architecture& architecture,
                VariantResult& result) {
  Architecture with_masks = architecture;
  with_masks.capacities = CapacitiesFor(architecture, trace.tiling);
  const Buffers buffers = DataflowOf(architecture).BuffersOn(with_masks);
  const Stationary stationary = DataflowOf(architecture).stationary();
  const LevelTrace none;
  const auto glb = [&](Side side, const OperandTrace& operand) -> const LevelTrace& {
    return stationary.StreamsThroughGlb(side) ? none : operand.glb;
  };
  const auto pe = [&](Side side, const OperandTrace& operand) -> const LevelTrace& {
    return stationary.StreamsThroughPes(side) ? none : operand.pe;
  };
  result.spilled_count = trace.spilled + traffic.overflowed;
  result.nonzeros.dram = {traffic.dram_a.nonzeros, traffic.dram_b.nonzeros,
                          result.spilled_count.value};
  result.nonzeros.glb = {traffic.glb_a.nonzeros, traffic.glb_b.nonzeros};
  result.bytes.dram = {Rounded(traffic.dram_a.bytes), Rounded(traffic.dram_b.bytes),
                       Rounded(std::ceil(traffic.spilled_bytes)), Rounded(traffic.z_bytes)};
  if (architecture.burst_bytes > 1 && TraitsOf(architecture.dataflow).gathers_rows)
    result.burst_padding_bytes = Rounded(traffic.padding_of_b + traffic.padding_of_spills);
  result.bytes.glb = {Rounded(traffic.glb_a.bytes), Rounded(traffic.glb_b.bytes)};
  result.buffers.glb = {BufferOf(glb(Side::kA, *trace.a), buffers.glb_a, traffic.dram_a),
                        BufferOf(glb(Side::kB, *trace.b), buffers.glb_b, traffic.dram_b)};
  result.buffers.pe = {BufferOf(pe(Side::kA, *trace.a), buffers.pe_a, traffic.glb_a),
                       BufferOf(pe(Side::kB, *trace.b), buffers.pe_b, traffic.glb_b)};
}

void PutEnergy(const Evaluation& evaluation, const EnergyTable& table, VariantResult& result) {
  result.energy_pj = evaluation.energy_pj;
  if (table.pe_write_a) result.actions.pe_writes_of_a = Rounded(evaluation.pe_writes_of_a);
  size_t component = 0;
  for (size_t i = 0; i < kActions.size(); ++i) {
    if (absl::string_view(kActions[i].component) != kComponents[component]) ++component;
    result.energy_pj_by.picojoules[component] += evaluation.picojoules[i];
    result.actions.counts[i] = Rounded(evaluation.actions[i]);
  }
}

absl::StatusOr<VariantResult> EvaluateVariant(const WorkloadFacts& workload,
                                              const VariantTrace& variant,
                                              const Settings& settings) {
  const Architecture& architecture = settings.architecture;
  const TilingTrace& trace = *variant.tiles;
  TAILORS_ASSIGN_OR_RETURN(const Evaluation evaluation, Evaluate(workload, trace, architecture));
  if (variant.tax.nonzeros > kLargestCount) return BeyondTheLargestCount();
  const Timing& timing = evaluation.timing;
  const LowerBound& bound = evaluation.bound;

  VariantResult result;
  result.variant = variant.variant;
  result.tiles = trace.tiling;
  result.position_space = std::holds_alternative<RunTiling>(trace.layout());
  if (const Grown* grown = trace.grown()) {
    std::set<Index> panels;
    for (const GrownStay& stay : *grown->stays) panels.insert(stay.panel);
    result.grown = {panels.size(), grown->growth.published};
  }
  if (!variant.chosen_settings.empty()) result.chosen_settings = variant.chosen_settings;
  if (!variant.replaced_settings.empty()) result.replaced_settings = variant.replaced_settings;
  result.tax = variant.tax;
  result.chosen_y = variant.chosen_y;
  PutTime(timing, architecture.clock_ghz, result);
  result.cycles_count = evaluation.cycles;
  result.cycles_spent = evaluation.spent;
  PutTraffic(trace, evaluation.traffic, architecture, result);
  if (timing.figures) result.schedule = ScheduleOf(evaluation, *timing.figures);
  if (architecture.glb_outputs != Architecture::kUnlimitedOutputs)
    result.output_buffer = {architecture.OutputCapacity(), evaluation.traffic.overflowed.value};
  PutEnergy(evaluation, EnergyOf(architecture), result);
  result.lower_bound = {Rounded(bound.dram_bytes),
                        Ratio(evaluation.dram_bytes, bound.dram_bytes, 1),
                        WholeCycles(bound.cycles), Ratio(timing.total, bound.cycles, 1)};
  result.caveats = CaveatsOn(workload, trace, architecture, timing.total);
  if (const std::optional<SkipAheadWork>& work = evaluation.work.skip_ahead)
    result.intersection = {work->steps, work->row_pairs, work->sampled, timing.imbalance,
                           work->by_tile_pair};
  if (const std::optional<MergeWork>& work = evaluation.work.merging)
    result.merging = {work->partial_outputs, result.actions.counts[kCompare],
                      evaluation.merging_pj};
  if (architecture.intersection == Intersection::kIdeal && !IsDense(settings.b) &&
      architecture.FormatOf(Role::kB) != RowStorage::kDense) {
    // Skip-ahead takes a step for each pair of rows, if only to find that they share nothing.
    const Count floor = CeilDiv(evaluation.work.row_pairs, architecture.pes);
    if (floor > result.cycles) result.skip_ahead_floor_cycles = floor;
  }
  return result;
}

}  // namespace

OccupancySummary OccupancySummary::Of(const Distribution& occupancies) {
  constexpr int kBins = 16;
  return {.min = occupancies.Percentile(0),
          .p25 = occupancies.Percentile(25),
          .p50 = occupancies.Percentile(50),
          .p75 = occupancies.Percentile(75),
          .p90 = occupancies.Percentile(90),
          .p99 = occupancies.Percentile(99),
          .max = occupancies.max(),
          .mean = Ratio(occupancies.nonzeros(), occupancies.tiles()),
          .histogram = occupancies.Bin(kBins)};
}

Architecture RunResult::MachineOf(const VariantResult& result) const {
  if (!result.chosen_settings) return settings.architecture;
  return settings.With(*result.chosen_settings).value_or(settings).architecture;
}

bool IsFull(const WorkloadFacts& workload, Role operand, const Settings& settings) {
  if (operand == Role::kB && IsDense(settings.b)) return true;
  const Origin& origin = operand == Role::kB && workload.b ? *workload.b : workload.a;
  return origin.nonzeros > 0 && origin.nonzeros == origin.rows * origin.cols;
}

absl::StatusOr<RunResult> ResultOf(const Trace& trace, const Settings& settings) {
  RunResult run;
  run.model_version = trace.model_version;
  run.workload = trace.workload;
  TAILORS_ASSIGN_OR_RETURN(run.settings, settings.With({}));
  run.results.resize(trace.variants.size());
  TAILORS_RETURN_IF_ERROR(TryParallelFor(trace.variants.size(), [&](size_t i) {
    const VariantTrace& variant = trace.variants[i];
    TAILORS_ASSIGN_OR_RETURN(const Settings own, settings.With(variant.chosen_settings));
    TAILORS_ASSIGN_OR_RETURN(run.results[i], EvaluateVariant(trace.workload, variant, own));
    return absl::OkStatus();
  }));
  for (size_t i = 0; i < run.results.size(); ++i) {
    for (size_t baseline = 0; baseline < i; ++baseline)
      run.ratios.push_back(Gain::Of(run.results[i], run.results[baseline]));
  }
  return run;
}

// The two results are sampled apart, so their errors add as squares. Two variants that have the
// same tiles share their samples, and so their errors too.
Gain Gain::Of(const VariantResult& variant, const VariantResult& baseline) {
  const double speedup = Ratio(baseline.cycles, variant.cycles, 1);
  const bool same = variant.tiles == baseline.tiles && variant.cycles == baseline.cycles;
  const Estimate ours = variant.CyclesCount();
  const Estimate theirs = baseline.CyclesCount();
  const double error = same ? 0
                            : std::hypot(Ratio(ours.half_width(), ours.value),
                                         Ratio(theirs.half_width(), theirs.value));
  const std::array interval = {speedup * std::exp(-error), speedup * std::exp(error)};
  return {variant.variant, baseline.variant,
          speedup,         Ratio(baseline.energy_pj, variant.energy_pj, 1),
          interval,        interval[0] <= 1 && 1 <= interval[1]};
}

}  // namespace tailors::internal
