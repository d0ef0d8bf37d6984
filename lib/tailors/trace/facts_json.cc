#include "tailors/trace/facts_json.h"

#include "nlohmann/json.hpp"

namespace tailors::internal {
namespace {

Json ToJson(Extents extents) { return {extents.m, extents.k, extents.n}; }

Extents ExtentsFromJson(const Json& json) {
  return {static_cast<Index>(WholeFromJson(json.at(0))),
          static_cast<Index>(WholeFromJson(json.at(1))),
          static_cast<Index>(WholeFromJson(json.at(2)))};
}

ReorderFacts ReorderFromJson(const Json& json) {
  ReorderFacts facts{json.at("method"), json.at("applied_to") == "all",
                     WholeFromJson(json.at("tax").at("nonzeros"))};
  if (json.contains("window")) facts.window = WholeFromJson(json.at("window"));
  if (const auto hubs = json.find("hubs_passed_over"); hubs != json.end())
    facts.hubs = {WholeFromJson(hubs->at("columns")), WholeFromJson(hubs->at("least_nonzeros"))};
  return facts;
}

}  // namespace

Json ToJson(const ReorderFacts& facts) {
  Json json = {{"method", facts.method},
               {"applied_to", facts.all_dimensions ? "all" : "rows"},
               {"tax", ToJson(Tax{0, facts.tax_nonzeros})}};
  if (facts.window) json["window"] = *facts.window;
  if (const auto& hubs = facts.hubs)
    json["hubs_passed_over"] = {{"columns", hubs->columns},
                                {"least_nonzeros", hubs->least_nonzeros}};
  return json;
}

Json ToJson(const Origin& origin) {
  Json json = {{"path", origin.path},           {"hash", origin.hash}, {"format", origin.format},
               {"synthetic", origin.synthetic}, {"rows", origin.rows}, {"cols", origin.cols},
               {"nonzeros", origin.nonzeros}};
  if (!origin.member.empty()) json["member"] = origin.member;
  if (!origin.ids.empty()) json["ids"] = origin.ids;
  if (origin.undirected) json["undirected"] = true;
  if (!origin.kernel_shape.empty()) json["kernel_shape"] = origin.kernel_shape;
  if (origin.groups > 1) json["groups"] = origin.groups;
  if (!origin.assumed.empty()) json["assumed"] = origin.assumed;
  return json;
}

Json ToJson(const Estimate& estimate) {
  return {{"value", estimate.value},
          {"method", estimate.sampled ? "sampled" : "exact"},
          {"interval_95", {estimate.low, estimate.high}}};
}

Json ToJson(const Tiling& tiling) {
  return {{"glb", ToJson(tiling.glb)}, {"pe", ToJson(tiling.pe)}};
}

Json ToJson(const Tax& tax) { return {{"tiles", tax.tiles}, {"nonzeros", tax.nonzeros}}; }

Json ToJson(const WorkloadFacts& facts) {
  Json json = {{"name", facts.name},
               {"m", facts.extents.m},
               {"k", facts.extents.k},
               {"n", facts.extents.n},
               {"multiplies", facts.multiplies},
               {"output_nonzeros", facts.output_nonzeros.value},
               {"output_count", ToJson(facts.output_nonzeros)},
               {"effectual_nonzeros", facts.effectual_nonzeros},
               {"effectual_rows", facts.effectual_rows},
               {"a", ToJson(facts.a)}};
  if (facts.b) json["b"] = ToJson(*facts.b);
  if (const auto& part = facts.effectual_a)
    json["effectual_a"] = {{"nonzeros", part->nonzeros}, {"rows", part->rows}};
  if (facts.reorder) json["reorder"] = ToJson(*facts.reorder);
  return json;
}

Estimate EstimateFromJson(const Json& json) {
  return {WholeFromJson(json.at("value")), json.at("method") == "sampled",
          WholeFromJson(json.at("interval_95").at(0)), WholeFromJson(json.at("interval_95").at(1))};
}

Origin OriginFromJson(const Json& json) {
  return {.path = json.at("path"),
          .hash = json.at("hash"),
          .format = json.at("format"),
          .member = json.value("member", ""),
          .ids = json.value("ids", ""),
          .synthetic = json.at("synthetic"),
          .rows = WholeFromJson(json.at("rows")),
          .cols = WholeFromJson(json.at("cols")),
          .nonzeros = WholeFromJson(json.at("nonzeros")),
          .undirected = json.value("undirected", false),
          .kernel_shape = json.value("kernel_shape", std::vector<Count>()),
          .groups = json.value("groups", Count{1}),
          .assumed = json.value("assumed", std::vector<std::string>())};
}

Tax TaxFromJson(const Json& json) {
  return {WholeFromJson(json.at("tiles")), WholeFromJson(json.at("nonzeros"))};
}

Tiling TilingFromJson(const Json& json) {
  return {ExtentsFromJson(json.at("glb")), ExtentsFromJson(json.at("pe"))};
}

WorkloadFacts FactsFromJson(const Json& json) {
  std::optional<WorkloadFacts::EffectualPart> of_a;
  if (const auto part = json.find("effectual_a"); part != json.end())
    of_a = {WholeFromJson(part->at("nonzeros")), WholeFromJson(part->at("rows"))};
  return {.name = json.at("name"),
          .a = OriginFromJson(json.at("a")),
          .b = json.contains("b") ? std::optional(OriginFromJson(json.at("b"))) : std::nullopt,
          .extents = ExtentsFromJson({json.at("m"), json.at("k"), json.at("n")}),
          .multiplies = WholeFromJson(json.at("multiplies")),
          .output_nonzeros = EstimateFromJson(json.at("output_count")),
          .effectual_nonzeros = WholeFromJson(json.at("effectual_nonzeros")),
          .effectual_rows = WholeFromJson(json.at("effectual_rows")),
          .effectual_a = of_a,
          .reorder = json.contains("reorder") ? std::optional(ReorderFromJson(json.at("reorder")))
                                              : std::nullopt};
}

}  // namespace tailors::internal
