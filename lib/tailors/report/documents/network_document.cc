#include "tailors/report/documents/network_document.h"

#include <algorithm>

#include "absl/strings/str_join.h"
#include "tailors/report/documents/csv.h"
#include "tailors/report/documents/json_mapping.h"
#include "tailors/report/documents/lineup_fields.h"
#include "tailors/report/documents/run_fields.h"

namespace tailors::internal {

void MapFields(auto& io, Is<PassedOverGroup> auto& self) {
  io("source", self.source);
  io("reason", self.reason);
  io("names", self.names);
}

void MapFields(auto& io, Is<LayerLeftOut> auto& self) {
  io("layer", self.layer);
  io("reason", self.reason);
}

void MapFields(auto& io, Is<Assignment> auto& self) {
  io("key", self.key);
  io("value", self.value);
}

void MapFields(auto& io, Is<NetworkLayer> auto& self) {
  io("settings", self.own);
  io.Optional("n", self.n);
  io("repeat", self.repeat);
}

void MapFields(auto& io, Is<NetworkOutline> auto& self) {
  io("name", self.name);
  io("layers", self.layers);
  io("passed_over", self.passed_over);
  io("assumptions", self.assumptions);
  io("left_out", self.left_out);
  io("machines", self.machines);
}

void MapFields(auto& io, Is<NetworkCost> auto& self) {
  io("synthetic", self.synthetic);
  io("multiplies", self.multiplies);
  io("cycles", self.cycles);
  io("cycles_interval_95", self.cycles_interval);
  io("seconds", self.seconds);
  io("energy_pj", self.energy_pj);
  io("energy_pj_interval_95", self.energy_interval);
  io("dram_bytes", self.dram_bytes);
  io("dram_bytes_interval_95", self.dram_bytes_interval);
  io("cycles_spent", self.cycles_spent);
  io("energy_pj_by", self.energy_pj_by);
  io.Optional("cycles_with_free_intersection", self.cycles_if_free);
  io("notes", self.notes);
}

void MapFields(auto& io, Is<LayerRow> auto& self) {
  io("layer", self.layer);
  io("variant", self.variant);
  io("point", self.point);
  io("repeat", self.repeat);
  io("run", self.run);
  io("m", self.m);
  io("k", self.k);
  io("n", self.n);
  io("nonzeros", self.nonzeros);
  io("groups", self.groups);
  io("b", self.b);
  io("tiles", self.tiles);
  io("fastest", self.fastest);
  io("counted", self.counted);
  MapFields(io, self.cost);
}

void MapFields(auto& io, Is<NetworkTotal> auto& self) {
  io("variant", self.variant);
  io.Optional("design", self.design);
  io("point", self.point);
  io("layers", self.layers);
  io("complete", self.complete);
  MapFields(io, self.cost);
  io("baseline", self.baseline);
  io("speedup", self.speedup);
  io("speedup_interval_95", self.speedup_interval);
  io("energy_ratio", self.energy_ratio);
}

void MapFields(auto& io, Is<Network::Point> auto& self) {
  io("grid", self.grid);
  io("machine", self.machine);
  io("notes", self.notes);
}

void MapFields(auto& io, Is<Network> auto& self) {
  io("version", self.version);
  io("model_version", self.model_version);
  io("name", self.name);
  io("assumptions", self.assumptions);
  io("points", self.points);
  io("totals", self.totals);
  io("best_per_layer", self.best_per_layer);
  io("rows", self.rows);
  io("passed_over", self.passed_over);
  io("left_out", self.left_out);
  io("missing", self.missing);
}

namespace {

template <typename Row>
Json NetworkCellsOf(const char* kind, const Row& row, const Network& network) {
  Json cells = {{"kind", kind}};
  cells.update(FlatCells(JsonWriter::Write(row)));
  cells.erase("design");  // It repeats the variant.
  if constexpr (std::same_as<Row, NetworkTotal>) {
    cells["assumptions"] = absl::StrJoin(network.assumptions, ". ");
    cells["notes"] =
        absl::StrCat("layers-through-dram", network.passed_over.empty() ? "" : ";passed-over",
                     row.cost.notes.empty() ? "" : ";", JsonToText(cells["notes"]));
  }
  // Rows have the columns "b" and "k" already.
  for (const Lineup::Value& value : network.points.at(row.point).grid)
    cells[value.key == "b" || value.key == "k" ? "grid_" + value.key : value.key] = value.text;
  return cells;
}

}  // namespace

Json DocumentOf(const Network& network) {
  JsonWriter io(Object("schema", kNetworkSchema));
  MapFields(io, network);
  return std::move(io).Finish();
}

absl::StatusOr<Network> ReadNetwork(const Json& document) {
  TAILORS_ASSIGN_OR_RETURN(Network network, ReadMapped<Network>(document, Missing::kRefuse));
  const auto is_listed = [&](const auto& each) { return each.point < network.points.size(); };
  if (network.points.empty() || !std::ranges::all_of(network.rows, is_listed) ||
      !std::ranges::all_of(network.totals, is_listed) ||
      !std::ranges::all_of(network.best_per_layer, is_listed))
    return Failure("a row or a total is on a machine that 'points' does not list");
  return network;
}

std::string NetworkOpening() {
  return absl::StrCat("{\n  \"schema\": \"", kNetworkSchema, "\",\n  \"layers\": [");
}

std::string NetworkLayerText(absl::string_view run_document, bool is_first) {
  return absl::StrCat(is_first ? "\n    " : ",\n    ", run_document);
}

std::string NetworkClosing(const Network& network) {
  return absl::StrCat("\n  ],", DumpJson(JsonWriter::Write(network), /*indented=*/true).substr(1),
                      "\n");
}

std::string CsvOf(const Network& network) {
  LayerRow fullest;
  fullest.cost.cycles_if_free = 0;
  Json columns = NetworkCellsOf("", fullest, network);
  columns.update(NetworkCellsOf("", NetworkTotal(), network));
  std::string text = CsvHeaderOf(columns);
  for (const LayerRow& row : network.rows)
    text += CsvLineOf(NetworkCellsOf("layer", row, network), columns);
  for (const NetworkTotal& total : network.totals)
    text += CsvLineOf(NetworkCellsOf("total", total, network), columns);
  for (const NetworkTotal& total : network.best_per_layer)
    text += CsvLineOf(NetworkCellsOf("best", total, network), columns);
  return text;
}

Json JsonOf(const NetworkOutline& outline) { return JsonWriter::Write(outline); }

NetworkOutline OutlineFromJson(const Json& json) {
  NetworkOutline outline;
  JsonReader(json, Missing::kRefuse).Read(json, outline);
  return outline;
}

}  // namespace tailors::internal
