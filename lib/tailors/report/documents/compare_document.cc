#include "tailors/report/documents/compare_document.h"

#include "tailors/report/documents/csv.h"
#include "tailors/report/documents/lineup_fields.h"
#include "tailors/report/documents/run_fields.h"

namespace tailors::internal {

void MapFields(auto& io, Is<FreeIntersectionCost> auto& self) {
  io("cycles", self.cycles);
  io("cycles_interval_95", self.cycles_interval);
  io("energy_pj", self.energy_pj);
}

void MapFields(auto& io, Is<RowGains> auto& self) {
  io("speedup", self.speedup);
  io("speedup_interval_95", self.speedup_interval);
  io("energy_ratio", self.energy_ratio);
  io("traffic_ratio", self.traffic_ratio);
  io.Optional("speedup_with_free_intersection", self.speedup_if_free);
  io.Optional("speedup_with_free_intersection_interval_95", self.speedup_if_free_interval);
}

void MapFields(auto& io, Is<ComparedRow> auto& self) {
  io("matrix", self.matrix);
  io("synthetic", self.synthetic);
  io("design", self.design);
  io("point", self.point);
  io("tiles", self.tiles);
  io("cycles", self.cycles);
  io("cycles_interval_95", self.cycles_interval);
  io("seconds", self.seconds);
  io("cycles_spent", self.cycles_spent);
  io("energy_pj", self.energy_pj);
  io("energy_pj_interval_95", self.energy_interval);
  io("energy_pj_by", self.energy_pj_by);
  io("bytes", self.bytes);
  io("dram_bytes", self.dram_bytes);
  io("dram_bytes_interval_95", self.dram_bytes_interval);
  io("burst_padding_bytes", self.burst_padding_bytes);
  io("tax_passes", self.tax_passes);
  io.Optional("free_intersection", self.free_intersection);
  io.Optional("gains", self.gains);
  io("notes", self.notes);
}

void MapFields(auto& io, Is<ComparedDesign> auto& self) {
  io("name", self.name);
  io("point", self.point);
  io("description", self.description);
  io("sram_bytes", self.sram_bytes);
  io("area_mm2", self.area_mm2);
  io("speedup", self.speedup);
  io("speedup_interval_95", self.speedup_interval);
  io("median_speedup", self.median_speedup);
  io("speedup_range", self.speedup_range);
  io("wins", self.wins);
  io("losses", self.losses);
  io("fastest", self.fastest);
  io.Optional("speedup_with_free_intersection", self.speedup_if_free);
  io.Optional("speedup_with_free_intersection_interval_95", self.speedup_if_free_interval);
  io("energy_ratio", self.energy_ratio);
  io("traffic_ratio", self.traffic_ratio);
  io("median_tax_passes", self.median_tax_passes);
  io("geomean_cycles", self.geomean_cycles);
  io("geomean_seconds", self.geomean_seconds);
  io("geomean_energy_pj", self.geomean_energy_pj);
  io("on_pareto_front", self.on_pareto_front);
  io("uncharged", self.uncharged);
  io("notes", self.notes);
  io("settings", self.settings);
}

void MapFields(auto& io, Is<Comparison::Point> auto& self) {
  io("grid", self.grid);
  io("machine", self.machine);
}

void MapFields(auto& io, Is<Comparison::LeftOut> auto& self) {
  io("matrix", self.matrix);
  io("reason", self.reason);
  io("is_error", self.is_error);
}

void MapFields(auto& io, Is<Comparison> auto& self) {
  io("version", self.version);
  io("model_version", self.model_version);
  io("baseline", self.baseline);
  io("matrices", self.matrices);
  io("points", self.points);
  io("designs", self.designs);
  io("rows", self.rows);
  io("uncharged", self.uncharged);
  io("area_leaves_out", self.area_leaves_out);
  io("left_out", self.left_out);
  io("machines_left_out", self.machines_left_out);
  io("missing", self.missing);
}

namespace {

Json CellsOf(const ComparedRow& row, const Comparison& comparison) {
  Json cells = FlatCells(JsonWriter::Write(row));
  cells["baseline"] = comparison.baseline;
  for (const Lineup::Value& value : comparison.points.at(row.point).grid)
    cells[value.key] = value.text;
  return cells;
}

}  // namespace

Json DocumentOf(const Comparison& comparison) {
  JsonWriter io(Object("schema", kCompareSchema));
  MapFields(io, comparison);
  return std::move(io).Finish();
}

absl::StatusOr<Comparison> ReadComparison(const Json& document) {
  TAILORS_ASSIGN_OR_RETURN(Comparison comparison,
                           ReadMapped<Comparison>(document, Missing::kRefuse));
  const auto is_listed = [&](const auto& each) { return each.point < comparison.points.size(); };
  if (comparison.points.empty() || !std::ranges::all_of(comparison.rows, is_listed) ||
      !std::ranges::all_of(comparison.designs, is_listed))
    return Failure("a row or a design is on a machine that 'points' does not list");
  return comparison;
}

std::string CsvOf(const Comparison& comparison) {
  ComparedRow fullest;
  fullest.free_intersection.emplace();
  fullest.gains = {.speedup_if_free = 1, .speedup_if_free_interval = Interval()};
  const Json columns = CellsOf(fullest, comparison);
  std::string text = CsvHeaderOf(columns);
  for (const ComparedRow& row : comparison.rows)
    text += CsvLineOf(CellsOf(row, comparison), columns);
  return text;
}

Json JsonOf(const Lineup& lineup) { return JsonWriter::Write(lineup); }

Lineup LineupFromJson(const Json& json) {
  Lineup lineup;
  JsonReader(json, Missing::kRefuse).Read(json, lineup);
  return lineup;
}

}  // namespace tailors::internal
