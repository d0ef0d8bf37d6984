#include "tailors/report/run_document.h"

#include "tailors/base/json_object.h"
#include "tailors/base/version.h"
#include "tailors/model/caveats.h"
#include "tailors/trace/facts_json.h"

namespace tailors::internal {
namespace {

Count Rounded(double value) { return static_cast<Count>(std::llround(value)); }
Count WholeCycles(double cycles) { return static_cast<Count>(std::ceil(cycles)); }

Json BufferJson(const LevelTrace& level, const BufferSpec& buffer, const Fetches& fetches) {
  const BufferStats stats = StatsOf(level.occupancies, buffer, fetches);
  return Object("capacity", buffer.capacity, "fifo", buffer.fifo, "tiles", level.tiles.size(),
                "overbooked_tiles", stats.overbooked_tiles, "overbooking_rate",
                stats.overbooking_rate, "utilisation", stats.utilisation, "bumped_share",
                stats.bumped_share, "reused_share", stats.reused_share, "streaming_overhead",
                stats.streaming_overhead, "occupancy", OccupancyJson(level.occupancies));
}

Json BuffersJson(const TilingTrace& trace, const Traffic& traffic, const Buffers& buffers) {
  return Object("glb",
                Object("a", BufferJson(trace.a->glb, buffers.glb_a, traffic.dram_a), "b",
                       BufferJson(trace.b->glb, buffers.glb_b, traffic.dram_b)),
                "pe",
                Object("a", BufferJson(trace.a->pe, buffers.pe_a, traffic.glb_a), "b",
                       BufferJson(trace.b->pe, buffers.pe_b, traffic.glb_b)));
}

void AddEnergy(const Evaluation& evaluation, const EnergyTable& table, Json& result) {
  Json by_component = Json::object();
  Json actions = Json::object();
  const auto picojoules = PicojoulesOf(evaluation.actions, table);
  for (size_t i = 0; i < kActions.size(); ++i) {
    const char* component = kActions[i].component;
    by_component[component] = by_component.value(component, 0.0) + picojoules[i];
    actions[component][kActions[i].name] = Rounded(evaluation.actions[i]);
  }
  result["energy_pj_by"] = std::move(by_component);
  result["actions"] = std::move(actions);
}

Json ResultJson(const WorkloadFacts& workload, const VariantTrace& variant,
                const Evaluation& evaluation, const Architecture& architecture) {
  const TilingTrace& trace = *variant.tiles;
  const Traffic& traffic = evaluation.traffic;
  const Timing& timing = evaluation.timing;
  Json result = Object(
      "variant", variant.variant, "tiles", ToJson(trace.tiling), "position_space",
      trace.position_space, "cycles", WholeCycles(timing.total), "seconds",
      std::ceil(timing.total) / (architecture.clock_ghz * 1e9), "energy_pj", evaluation.energy_pj,
      "bottleneck", timing.bottleneck, "cycles_by",
      Object("dram", WholeCycles(timing.dram), "glb", WholeCycles(timing.glb), "compute",
             WholeCycles(timing.compute)),
      "stall_cycles",
      Object("dram", WholeCycles(timing.dram_stall), "glb", WholeCycles(timing.glb_stall)),
      "nonzeros",
      Object("dram",
             Object("a", traffic.dram_a.nonzeros, "b", traffic.dram_b.nonzeros, "spilled",
                    trace.spilled.value),
             "glb", Object("a", traffic.glb_a.nonzeros, "b", traffic.glb_b.nonzeros)),
      "bytes",
      Object("dram",
             Object("a", Rounded(traffic.dram_a.bytes), "b", Rounded(traffic.dram_b.bytes),
                    "spilled", Rounded(traffic.spilled_bytes), "z", Rounded(traffic.z_bytes)),
             "glb", Object("a", Rounded(traffic.glb_a.bytes), "b", Rounded(traffic.glb_b.bytes))),
      "spilled_count", ToJson(trace.spilled), "lower_bound",
      Object("dram_bytes", Rounded(evaluation.bound.dram_bytes), "dram_bytes_ratio",
             Ratio(evaluation.dram_bytes, evaluation.bound.dram_bytes, 1), "cycles",
             WholeCycles(evaluation.bound.cycles), "cycles_ratio",
             Ratio(timing.total, evaluation.bound.cycles, 1)),
      "caveats", CaveatsOf(workload, trace, architecture, timing.total), "tax", ToJson(variant.tax),
      "buffers", BuffersJson(trace, traffic, Buffers(architecture)));
  AddEnergy(evaluation, architecture.energy, result);
  if (variant.chosen_y) result["y"] = *variant.chosen_y;
  if (architecture.intersection == Intersection::kSkipAhead && trace.intersections) {
    const Steps steps = StepsOf(workload, trace, architecture);
    result["intersection"] = Object("steps", steps.steps, "row_pairs", steps.row_pairs, "method",
                                    trace.intersections->sampled ? "sampled" : "exact",
                                    "load_imbalance", timing.imbalance);
  }
  return result;
}

// Each variant against each one before it.
Json RatiosJson(const Json& results) {
  Json ratios = Json::array();
  for (size_t i = 1; i < results.size(); ++i) {
    for (size_t base = 0; base < i; ++base) {
      const auto gain = [&](const char* key) {
        return Ratio(results[base][key].get<double>(), results[i][key].get<double>(), 1);
      };
      ratios.push_back(Object("variant", results[i]["variant"], "baseline",
                              results[base]["variant"], "speedup", gain("cycles"), "energy_ratio",
                              gain("energy_pj")));
    }
  }
  return ratios;
}

}  // namespace

Json NewDocument(const char* schema) {
  return Object("schema", schema, "version", kVersion, "model_version", kModelVersion);
}

Json OccupancyJson(const Distribution& occupancies) {
  constexpr int kBins = 16;
  const Distribution::Histogram histogram = occupancies.Bin(kBins);
  return Object("min", occupancies.Percentile(0), "p25", occupancies.Percentile(25), "p50",
                occupancies.Percentile(50), "p75", occupancies.Percentile(75), "p90",
                occupancies.Percentile(90), "p99", occupancies.Percentile(99), "max",
                occupancies.max(), "mean", Ratio(occupancies.nonzeros(), occupancies.tiles()),
                "histogram", Object("edges", histogram.edges, "tiles", histogram.tiles));
}

absl::StatusOr<Json> Replay(const Trace& trace, const Settings& settings) {
  Json results = Json::array();
  for (const VariantTrace& variant : trace.variants) {
    TAILORS_ASSIGN_OR_RETURN(const Evaluation evaluation,
                             Evaluate(trace.workload, *variant.tiles, settings.architecture));
    results.push_back(ResultJson(trace.workload, variant, evaluation, settings.architecture));
  }
  Json document = NewDocument("tailors.run/1");
  Json ratios = RatiosJson(results);
  Extend(document, "workload", ToJson(trace.workload), "settings", settings.ToJson(), "results",
         std::move(results), "ratios", std::move(ratios));
  return document;
}

}  // namespace tailors::internal
