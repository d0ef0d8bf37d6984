#include "tailors/study/paper/reproduce.h"

#include "tailors/engine/run.h"
#include "tailors/study/paper/published.h"
#include "tailors/tiling/occupancy.h"
#include "tailors/variants/best_y.h"

namespace tailors::internal {
namespace {

// The places of the variants that ForReproducing() lists.
enum Place : size_t { kNaive, kPrescient, kOverbooked, kBestY };

// Fig. 1, at the paper's tile size of 51.4M.
FixedSizeTiles TilesOfFixedSize(const Pattern& operand) {
  const Shape shape = ShapeOf(51'400'000, ShapeRule::kSquare, WholeOf(operand));
  return {shape.size(), OccupancySummary::Of(OccupanciesAt(operand, shape))};
}

std::optional<PublishedBars> BarsOf(const Origin& origin) {
  const PublishedMatrix* found = FindPublished(origin);
  if (found == nullptr) return std::nullopt;
  return PublishedBars{
      found->name, found->HasSizeOf(origin),
      PaperGains::OverNaive(found->prescient_speedup, found->overbooked_speedup),
      PaperGains::OverNaive(found->prescient_energy_ratio, found->overbooked_energy_ratio)};
}

Traffic OverbookedTraffic(const Trace& trace, const Architecture& architecture) {
  return DataflowOf(architecture)
      .CountTraffic(trace.workload, *trace.variants[kOverbooked].tiles, architecture);
}

Streaming StreamingOf(const Trace& trace, const RunResult& run) {
  const auto level = [](const Fetches& a, const Fetches& b, const BufferResult& stationary) {
    const double refetched = a.refetched_bytes + b.refetched_bytes;
    return Streaming::Level{Ratio(refetched, a.bytes + b.bytes - refetched),
                            stationary.stats.bumped_share, stationary.stats.reused_share};
  };
  const Traffic traffic = OverbookedTraffic(trace, run.settings.architecture);
  const Stationary stationary = DataflowOf(run.settings.architecture).stationary();
  const BufferResults& buffers = run.results[kOverbooked].buffers;
  return {level(traffic.dram_a, traffic.dram_b, buffers.glb[stationary.glb]),
          level(traffic.glb_a, traffic.glb_b, buffers.pe[stationary.pe])};
}

BuffetOverTailor::Parents BuffetPenalty(const Trace& trace, Architecture architecture,
                                        Moving moving) {
  architecture.moving = moving;
  architecture.buffer = Idiom::kTailor;
  const Traffic tailor = OverbookedTraffic(trace, architecture);
  architecture.buffer = Idiom::kBuffet;
  const Traffic buffet = OverbookedTraffic(trace, architecture);
  return {
      Ratio(buffet.dram_operand_bytes(), tailor.dram_operand_bytes(), 1),
      Ratio(buffet.glb_a.bytes + buffet.glb_b.bytes, tailor.glb_a.bytes + tailor.glb_b.bytes, 1)};
}

absl::StatusOr<std::vector<YSpeedup>> SweepY(SharedWork& work, const RunResult& run) {
  std::vector<YSpeedup> points;
  for (const double y : kYLadder) {
    TAILORS_ASSIGN_OR_RETURN(const YTrial trial, TryY(work, run.settings, y));
    points.push_back(
        {y, Ratio(run.results[kPrescient].cycles, WholeCycles(trial.evaluation.timing.total), 1)});
  }
  return points;
}

}  // namespace

Settings ForReproducing(Settings settings) {
  settings.tiles.reset();
  settings.variants = {"naive", "prescient", "overbooked", "best-y", "uniform-occupancy"};
  return settings;
}

absl::StatusOr<MatrixStudy> ReproduceMatrix(SharedWork& original, const Settings& given,
                                            const ReproduceOptions& options) {
  if (options.seeds == 0 || options.seeds > 100'000)
    return WrongCall("the number of seeds must be from 1 to 100000");
  if (options.swiftiles_capacity == 0 || options.swiftiles_capacity > kMaxIndex) {
    return WrongCall("the capacity must be from 1 to ", kMaxIndex);
  }
  if (given.architecture.dataflow != LoopNest::kInner)
    return WrongCall("the paper's experiments are on ExTensor, so they need dataflow=inner");
  const Settings settings = ForReproducing(given);
  const std::shared_ptr<SharedWork> in_order = original.InOrder(settings);
  SharedWork& work = *in_order;
  TAILORS_ASSIGN_OR_RETURN(const Trace trace, TraceVariants(work, settings));
  TAILORS_ASSIGN_OR_RETURN(const RunResult run, ResultOf(trace, settings));
  TAILORS_ASSIGN_OR_RETURN(std::vector<YSpeedup> y_sweep, SweepY(work, run));
  const auto gain = [&](Place variant, Place baseline) {
    return Gain::Of(run.results[variant], run.results[baseline]);
  };
  const Gain prescient = gain(kPrescient, kNaive);
  const Gain overbooked = gain(kOverbooked, kNaive);
  const Pattern& a = work.workload().a();
  return MatrixStudy{
      .name = trace.workload.name,
      .distribution = TilesOfFixedSize(a),
      .speedup = PaperGains::OverNaive(prescient.speedup, overbooked.speedup),
      .energy_ratio = PaperGains::OverNaive(prescient.energy_ratio, overbooked.energy_ratio),
      .published = BarsOf(trace.workload.a),
      .streaming = StreamingOf(trace, run),
      .buffet_over_tailor = {BuffetPenalty(trace, settings.architecture, Moving::kPieces),
                             BuffetPenalty(trace, settings.architecture, Moving::kRescan)},
      .y_sweep = std::move(y_sweep),
      .best_y = {run.results[kBestY].chosen_y.value_or(settings.tiler.y),
                 gain(kBestY, kPrescient).speedup, gain(kBestY, kOverbooked).speedup},
      .swiftiles = MeasureSwiftiles(a, options.swiftiles_capacity, settings.tiler, options.seeds),
      .run = run};
}

}  // namespace tailors::internal
