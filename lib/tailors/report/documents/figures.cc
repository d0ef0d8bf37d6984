#include "tailors/report/documents/figures.h"

#include <functional>

#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "nlohmann/json.hpp"
#include "tailors/config/older_releases.h"
#include "tailors/report/explain/explanation.h"
#include "tailors/report/explain/notes.h"

namespace tailors::internal {
namespace {

template <typename T>
constexpr const char* kTypeOf = std::is_same_v<T, bool>          ? "boolean"
                                : std::is_integral_v<T>          ? "integer"
                                : std::is_same_v<T, std::string> ? "string"
                                                                 : "number";

template <typename T>
constexpr const char* kTypeOf<std::optional<T>> = kTypeOf<T>;

template <typename T>
Json CellOf(const T& value) {
  return value;
}
template <typename T>
Json CellOf(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

template <typename Get>
Figure MakeFigure(std::string key, Get get, const char* unit, const char* help) {
  using Value = std::invoke_result_t<Get, const ResultRow&>;
  return {std::move(key), kTypeOf<Value>, unit, help,
          [get](const ResultRow& row) { return CellOf(get(row)); }};
}

// `value` is an expression in `run`, `result` and their `row`.
#define FIGURE(key, value, unit, help)                               \
  MakeFigure(                                                        \
      key,                                                           \
      [=](const ResultRow& row) {                                    \
        [[maybe_unused]] const RunResult& run = row.run();           \
        [[maybe_unused]] const VariantResult& result = row.result(); \
        return value;                                                \
      },                                                             \
      unit, help)

std::string MethodOf(bool sampled) { return sampled ? "sampled" : "exact"; }

std::string NoteCodes(const RunResult& run, const VariantResult& result) {
  return absl::StrJoin(NotesOn(run, result), ";",
                       [](std::string* out, const Note& note) { *out += note.code; });
}

std::string TracedUnder(const RunResult& run) {
  if (!run.traced_under) return "";
  return absl::StrJoin(Differences(*run.traced_under, run.settings), ";",
                       [&](std::string* out, const Setting* setting) {
                         *out += AssignmentText(*setting, *run.traced_under);
                       });
}

template <PerOperand<BufferResult> BufferResults::*kLevel, Side kSide>
const BufferResult& BufferOf(const VariantResult& result) {
  return (result.buffers.*kLevel)[kSide];
}

constexpr std::array<NamedBuffer, 4> kBuffers = {
    {{"glb.a", BufferOf<&BufferResults::glb, Side::kA>},
     {"glb.b", BufferOf<&BufferResults::glb, Side::kB>},
     {"pe.a", BufferOf<&BufferResults::pe, Side::kA>},
     {"pe.b", BufferOf<&BufferResults::pe, Side::kB>}}};

std::vector<Figure> WorkloadFigures() {
  return {
      FIGURE("name", run.workload.name, "", "From the file name."),
      FIGURE("path", run.workload.a.path, "", "As it was given."),
      FIGURE("hash", run.workload.a.hash, "",
             "XXH3-128 of the file as stored; empty if there is no file."),
      FIGURE("synthetic", run.workload.IsSynthetic(), "",
             "A or B was made by generate, or B is random."),
      FIGURE("version", run.version, "", "The release."),
      FIGURE("model_version", run.model_version, "", "Changes when results can."),
      FIGURE("rows", run.workload.a.rows, "rows", "Of A."),
      FIGURE("cols", run.workload.a.cols, "columns", "Of A."),
      FIGURE("nonzeros", run.workload.a.nonzeros, "nonzeros", "Of A."),
      FIGURE("multiplies", run.workload.multiplies, "multiplies", "Effectual multiplies."),
      FIGURE("output_nonzeros", run.workload.output_nonzeros.value, "nonzeros", "Of Z."),
      FIGURE("output_count_method", MethodOf(run.workload.output_nonzeros.sampled), "",
             "exact, or sampled for an estimate."),
  };
}

Figure FigureOf(const Setting& setting) {
  const auto value = [&setting](const ResultRow& row) {
    const std::optional<SettingValue> held = setting.type.get(row.run().settings);
    return held ? JsonOf(*held) : Json();
  };
  return {setting.key, "", setting.unit, setting.help, value, &setting};
}

std::vector<Figure> TotalFigures() {
  return {
      FIGURE("variant", result.variant, "", "The variant."),
      FIGURE("tile_glb_m", result.tiles.glb.m, "coordinates", "An extent."),
      FIGURE("tile_glb_k", result.tiles.glb.k, "coordinates", "An extent."),
      FIGURE("tile_glb_n", result.tiles.glb.n, "coordinates", "An extent."),
      FIGURE("tile_pe_m", result.tiles.pe.m, "coordinates", "An extent."),
      FIGURE("tile_pe_k", result.tiles.pe.k, "coordinates", "An extent."),
      FIGURE("tile_pe_n", result.tiles.pe.n, "coordinates", "An extent."),
      FIGURE("cycles", result.cycles, "cycles", "The run time."),
      FIGURE("bottleneck", result.bottleneck, "", "The slowest of dram, glb and compute."),
      FIGURE("cycles_by_dram", result.cycles_by.dram, "cycles", "With stalls."),
      FIGURE("cycles_by_glb", result.cycles_by.glb, "cycles", "With stalls."),
      FIGURE("cycles_by_compute", result.cycles_by.compute, "cycles", "With load imbalance."),
      FIGURE("energy_pj", result.energy_pj, "pJ", "The total."),
      FIGURE("nonzeros_dram_a", result.nonzeros.dram.a, "nonzeros", "Read from DRAM."),
      FIGURE("nonzeros_dram_b", result.nonzeros.dram.b, "nonzeros", "Read from DRAM."),
      FIGURE("nonzeros_dram_spilled", result.nonzeros.dram.spilled, "nonzeros",
             "Once for each round trip."),
      FIGURE("nonzeros_glb_a", result.nonzeros.glb.a, "nonzeros", "Taken by the PEs."),
      FIGURE("nonzeros_glb_b", result.nonzeros.glb.b, "nonzeros", "Taken by the PEs."),
      FIGURE("bytes_dram_a", result.bytes.dram.a, "bytes", "Read."),
      FIGURE("bytes_dram_b", result.bytes.dram.b, "bytes", "Read."),
      FIGURE("bytes_dram_spilled", result.bytes.dram.spilled, "bytes", "Written and read back."),
      FIGURE("bytes_dram_z", result.bytes.dram.z, "bytes", "Written."),
      FIGURE("bytes_glb_a", result.bytes.glb.a, "bytes", "Taken by the PEs."),
      FIGURE("bytes_glb_b", result.bytes.glb.b, "bytes", "Taken by the PEs."),
      FIGURE("spilled_count_method", MethodOf(result.spilled_count.sampled), "",
             "exact, or sampled for an estimate."),
      FIGURE("lower_bound_dram_bytes_ratio", result.lower_bound.dram_bytes_ratio, "ratio",
             "dram_bytes over what no tiling can avoid."),
      FIGURE("tax_tiles", result.tax.tiles, "tiles", "Those that the tiler measured."),
      FIGURE("tax_nonzeros", result.tax.nonzeros, "nonzeros", "The nonzeros in them."),
  };
}

Figure EnergyFigure(size_t component) {
  return FIGURE(absl::StrCat("energy_pj_by_", kComponents[component]),
                result.energy_pj_by.picojoules[component], "pJ", "By component.");
}

std::vector<Figure> ShareFigures(NamedBuffer buffer) {
  return {
      FIGURE(buffer.KeyOf("overbooking_rate"), buffer.of(result).stats.overbooking_rate, "share",
             "Overbooked over nonempty tiles."),
      FIGURE(buffer.KeyOf("utilisation"), buffer.of(result).stats.utilisation, "share",
             "Mean share of the capacity that a tile fills."),
      FIGURE(buffer.KeyOf("bumped_share"), buffer.of(result).stats.bumped_share, "share",
             "Nonzeros that do not stay in the buffer."),
      FIGURE(buffer.KeyOf("reused_share"), buffer.of(result).stats.reused_share, "share",
             "Rereads that the buffer serves."),
      FIGURE(buffer.KeyOf("streaming_overhead"), buffer.of(result).stats.streaming_overhead,
             "ratio", "Refetches over what an infinite buffer would fetch."),
  };
}

std::vector<Figure> QualifyingFigures() {
  return {
      FIGURE("chosen_y", result.chosen_y, "share",
             "The y that the variant chose, in place of the setting."),
      FIGURE("caveats", absl::StrJoin(result.caveats, ";"), "",
             "Assumptions that the tiling strains, with semicolons between."),
      FIGURE("notes", NoteCodes(run, result), "",
             "The codes of all that qualifies the row, with semicolons between."),
      FIGURE("traced_under", TracedUnder(run), "",
             "Where a replay changed the hardware: what the tiles were cut for."),
      FIGURE("dram_bytes", result.bytes.dram.Counted(run.settings.architecture.accounting), "bytes",
             "The DRAM traffic that the accounting counts."),
      FIGURE("lower_bound_cycles_ratio", result.lower_bound.cycles_ratio, "ratio",
             "Cycles over those that no tiling can beat."),
      FIGURE("seconds", result.seconds, "seconds", "The cycles at clock_ghz."),
      FIGURE("baseline", run.results[0].variant, "", "The first variant."),
      FIGURE("speedup", Gain::Of(result, run.results[0]).speedup, "ratio",
             "The baseline's cycles over this variant's."),
      FIGURE("energy_saving", Gain::Of(result, run.results[0]).energy_ratio, "ratio",
             "The baseline's energy over this variant's."),
      FIGURE("output_nonzeros_low", run.workload.output_nonzeros.low, "nonzeros",
             "Of the 95% interval."),
      FIGURE("output_nonzeros_high", run.workload.output_nonzeros.high, "nonzeros",
             "Of the 95% interval."),
      FIGURE("spilled_low", result.spilled_count.low, "nonzeros", "Of the 95% interval."),
      FIGURE("spilled_high", result.spilled_count.high, "nonzeros", "Of the 95% interval."),
  };
}

std::vector<Figure> OccupancyFigures(NamedBuffer buffer) {
  return {
      FIGURE(buffer.KeyOf("tiles"), buffer.of(result).tiles, "tiles", "Nonempty tiles."),
      FIGURE(buffer.KeyOf("occupancy_p50"), buffer.of(result).occupancy.p50, "nonzeros",
             "The median over them."),
      FIGURE(buffer.KeyOf("occupancy_max"), buffer.of(result).occupancy.max, "nonzeros",
             "Of the fullest."),
  };
}

std::vector<Figure> MachineFigures() {
  return {
      FIGURE("skip_ahead_floor_cycles", result.skip_ahead_floor_cycles, "cycles",
             "The least that skip-ahead would take, where ideal intersection gives less."),
      FIGURE("glb_bytes", run.sram().glb.bytes, "bytes", "The size of the GLB."),
      FIGURE("glb_area_mm2", run.sram().glb.area_mm2, "mm²", "Its area, estimated."),
      FIGURE("pe_bytes", run.sram().pe.bytes, "bytes", "The size of all the PEs' buffers."),
      FIGURE("pe_area_mm2", run.sram().pe.area_mm2, "mm²", "Their area, estimated."),
      FIGURE("cycles_low", result.CyclesCount().low, "cycles", "Of the 95% interval."),
      FIGURE("cycles_high", result.CyclesCount().high, "cycles", "Of the 95% interval."),
      FIGURE("load_imbalance",
             result.schedule ? std::optional(result.schedule->load_imbalance) : std::nullopt,
             "ratio", "Under schedule=gangs: the compute cycles over those of evenly loaded PEs."),
      FIGURE("spilled_for_room",
             result.output_buffer ? std::optional(result.output_buffer->spilled) : std::nullopt,
             "nonzeros", "The part of the spills that glb.capacity.z causes."),
  };
}

// part(gain) for the result's gain over prescient, if the run has that.
template <typename Part>
auto OverPrescient(const RunResult& run, const VariantResult& result, Part part) {
  const VariantResult* baseline = FindResult(run, kHeadlineBaseline);
  return baseline != nullptr ? std::optional(std::invoke(part, Gain::Of(result, *baseline)))
                             : std::nullopt;
}

double LeastSpeedup(const Gain& gain) { return gain.Interval()[0]; }
double MostSpeedup(const Gain& gain) { return gain.Interval()[1]; }

Figure SpentFigure(size_t part) {
  return FIGURE(
      absl::StrCat("cycles_spent_", kActivities[part].key),
      result.cycles_spent ? std::optional(result.cycles_spent->parts[part]) : std::nullopt,
      "cycles", "Of the average PE. The parts add up to the cycles.");
}

std::vector<Figure> IntervalFigures() {
  return {
      FIGURE("cycles_method", MethodOf(result.CyclesCount().sampled), "",
             "exact if no seed could change the cycles of these tiles, and otherwise sampled."),
      FIGURE("speedup_low", LeastSpeedup(Gain::Of(result, run.results[0])), "ratio",
             "Of the 95% interval."),
      FIGURE("speedup_high", MostSpeedup(Gain::Of(result, run.results[0])), "ratio",
             "Of the 95% interval."),
      FIGURE("speedup_over_prescient_low", OverPrescient(run, result, LeastSpeedup), "ratio",
             "Of the 95% interval."),
      FIGURE("speedup_over_prescient_high", OverPrescient(run, result, MostSpeedup), "ratio",
             "Of the 95% interval."),
      FIGURE("equal_to_prescient", OverPrescient(run, result, &Gain::IsEqual), "",
             "That interval includes 1, so the two cannot be told apart in time."),
  };
}

std::vector<Figure> AnswerFigures() {
  return {
      FIGURE("speedup_over_prescient", OverPrescient(run, result, &Gain::speedup), "ratio",
             "Prescient's cycles over this variant's, if the run has prescient."),
      FIGURE("energy_saving_over_prescient", OverPrescient(run, result, &Gain::energy_ratio),
             "ratio", "The same for energy."),
      FIGURE("reason", row.explanation().reason, "",
             "The main reason for its time, in a few words. Empty if it is equal to prescient."),
      FIGURE("why", row.explanation().text, "", "The reasons in sentences, with its figures."),
  };
}

std::vector<Figure> MergingAndOrderFigures() {
  const auto if_merged = [](const VariantResult& result, auto part) {
    return result.merging ? std::optional(part(*result.merging)) : std::nullopt;
  };
  const auto partial_outputs = [](const MergingResult& of) { return of.partial_outputs.value; };
  const auto energy = [](const MergingResult& of) { return of.energy_pj; };
  return {
      FIGURE("merging_partial_outputs", if_merged(result, partial_outputs), "nonzeros",
             "Those that one pass of a merger left for another."),
      FIGURE("merging_energy_pj", if_merged(result, energy), "pJ",
             "The part of energy_pj that merging takes on chip."),
      FIGURE(
          "reorder_tax_nonzeros",
          run.workload.reorder ? std::optional(run.workload.reorder->tax_nonzeros) : std::nullopt,
          "nonzeros", "The part of tax_nonzeros that reordering took."),
  };
}

std::vector<Figure> MakeFigures() {
  std::vector<Figure> figures = WorkloadFigures();
  const auto add = [&](const std::vector<Figure>& more) {
    figures.insert(figures.end(), more.begin(), more.end());
  };
  // Each release's columns keep their places.
  const auto add_settings = [&](auto is_wanted) {
    for (const Setting& setting : SettingTable()) {
      if (is_wanted(setting.key)) figures.push_back(FigureOf(setting));
    }
  };
  add_settings(IsOfTheFirstRelease);
  add(TotalFigures());
  for (size_t i = 0; i < kComponents.size(); ++i) figures.push_back(EnergyFigure(i));
  for (const NamedBuffer& buffer : kBuffers) add(ShareFigures(buffer));
  add(QualifyingFigures());
  for (const NamedBuffer& buffer : kBuffers) add(OccupancyFigures(buffer));
  add(MachineFigures());
  for (const char* key : KeysOfTheSecondRelease())
    figures.push_back(FigureOf(*FindSetting(key).value()));
  add(AnswerFigures());
  figures.push_back(FIGURE(
      "chosen_settings",
      absl::StrJoin(result.chosen_settings.value_or(std::vector<std::string>()), ";"), "",
      "The settings that the variant chose, in place of this row's, with semicolons between."));
  add(IntervalFigures());
  for (size_t i = 0; i < kActivities.size(); ++i) figures.push_back(SpentFigure(i));
  figures.push_back(FIGURE("arithmetic_area_mm2", run.arithmetic().area_mm2(), "mm²",
                           "The area of all the multipliers and adders, estimated."));
  add(MergingAndOrderFigures());
  figures.push_back(
      FIGURE("burst_padding_bytes", result.burst_padding_bytes, "bytes",
             "The part of the DRAM bytes that only fills up the bursts of scattered reads."));
  add_settings([](absl::string_view key) {
    return !IsOfTheFirstRelease(key) && std::ranges::count(KeysOfTheSecondRelease(), key) == 0;
  });
  return figures;
}

#undef FIGURE

}  // namespace

std::span<const Figure> Figures() {
  static const std::vector<Figure> figures = MakeFigures();
  return figures;
}

std::string NamedBuffer::KeyOf(const char* figure) const {
  return absl::StrCat(absl::StrReplaceAll(name, {{".", "_"}}), "_", figure);
}

std::span<const NamedBuffer> NamedBuffers() { return kBuffers; }

}  // namespace tailors::internal
