#include "tests/generated/schemas.h"

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "nlohmann/json.hpp"
#include "tailors/config/presets.h"
#include "tailors/report/documents/figures.h"

namespace tailors::internal::test {
namespace {

Json Described(Json rule, const std::string& help, const std::string& unit) {
  rule["description"] = help;
  if (!unit.empty()) rule["unit"] = unit;
  return rule;
}

Json ValuesOf(const SettingType& type) {
  using Kind = SettingType::Kind;
  if (type.kind == Kind::kFlag) return {{"type", "boolean"}};
  if (type.has_further_words)
    return {{"anyOf", Json::array({{{"enum", type.words}}, {{"type", "string"}}})}};
  if (type.kind == Kind::kChoice) return {{"enum", type.words}};
  if (type.kind == Kind::kList)
    return {{"type", Json::array({"array", "string"})}, {"items", {{"type", "string"}}}};
  if (type.kind == Kind::kBytes)
    return {{"type", Json::array({"integer", "string"})}, {"minimum", 1}};
  if (!type.range) return {{"type", "string"}};
  Json number = {{"type", type.kind == Kind::kWhole ? "integer" : "number"},
                 {"minimum", JsonOf(type.range->first)},
                 {"maximum", JsonOf(type.range->second)}};
  if (type.words.empty()) return number;
  return {{"anyOf", Json::array({number, {{"enum", type.words}}})}};
}

Json RuleOf(const Setting& setting) {
  Json rule = Described(ValuesOf(setting.type), setting.help, setting.unit);
  rule["stages"] = StageNames(setting.stages);
  return rule;
}

// A file may also have a number as it is typed: "64K", "10%" or "128GB/s".
Json RuleInAFile(const Setting& setting) {
  Json rule = RuleOf(setting);
  if (!setting.type.range || setting.type.kind == SettingType::Kind::kBytes) return rule;
  const Json typed = {{"type", "string"}, {"pattern", "^[0-9][0-9.,eE+-]* ?[^0-9 ]*$"}};
  rule = Described({{"anyOf", Json::array({ValuesOf(setting.type), typed})}}, setting.help,
                   setting.unit);
  rule["stages"] = StageNames(setting.stages);
  return rule;
}

// Adds each way to write the keys that begin with `prefix`: dotted, nested, or some of each.
void AddKeysUnder(const std::string& prefix, Json& properties) {
  std::vector<std::string> groups;
  for (const Setting& setting : SettingTable()) {
    if (!absl::StartsWith(setting.key, prefix)) continue;
    const std::string rest = setting.key.substr(prefix.size());
    properties[rest] =
        prefix.empty() ? RuleInAFile(setting) : Json{{"$ref", "#/properties/" + setting.key}};
    if (prefix.empty() && !setting.other_name.empty())
      properties[setting.other_name] = {{"$ref", "#/properties/" + setting.key}};
    const std::string group = rest.substr(0, rest.find('.'));
    if (group != rest && std::ranges::count(groups, group) == 0) groups.push_back(group);
  }
  for (const std::string& group : groups) {
    Json nested = {{"type", "object"}, {"additionalProperties", false}};
    AddKeysUnder(prefix + group + ".", nested["properties"]);
    if (properties.contains(group)) nested = {{"anyOf", Json::array({properties[group], nested})}};
    properties[group] = nested;
  }
}

bool HasProperties(const Json& json) {
  return json.is_structured() &&
         (json.contains("properties") || std::any_of(json.begin(), json.end(), HasProperties));
}

std::string TextAt(const Json& json, const std::string& indent, bool lists_rules) {
  if (!json.is_structured()) return DumpJson(json);
  const bool open = lists_rules || HasProperties(json);
  const std::string inner = indent + "  ";
  std::vector<std::string> items;
  for (const auto& item : json.items()) {
    items.push_back(
        (json.is_object() ? DumpJson(item.key()) + ": " : "") +
        TextAt(item.value(), inner, item.key() == "properties" || item.key() == "$defs"));
  }
  const std::string body =
      open ? absl::StrCat("\n", inner, absl::StrJoin(items, ",\n" + inner), "\n", indent)
           : absl::StrJoin(items, ", ");
  return json.is_object() ? "{" + body + "}" : "[" + body + "]";
}

}  // namespace

Json ArchitectureSchema(Json schema) {
  Json properties;
  for (const char* key : {"$schema", "description", "schema", "name", "extends", "accelergy"})
    properties[key] = schema["properties"][key];
  properties["extends"]["enum"] = PresetNames();
  AddKeysUnder("", properties);
  schema["properties"] = properties;
  return schema;
}

Json RunSchema(Json schema) {
  Json& properties = schema["$defs"]["settings"]["properties"] = Json::object();
  for (const Setting& setting : SettingTable()) properties[setting.key] = RuleOf(setting);
  return schema;
}

Json SweepRowSchema(Json schema) {
  Json& properties = schema["properties"] = Json::object();
  for (const Figure& figure : Figures()) {
    properties[figure.key] = figure.setting != nullptr
                                 ? RuleOf(*figure.setting)
                                 : Described({{"type", figure.type}}, figure.help, figure.unit);
  }
  return schema;
}

Json WithForecastDefinition(Json schema) {
  const auto amount = [](const char* type, const char* help, const char* unit) {
    return Described({{"type", type}, {"minimum", 0}}, help, unit);
  };
  Json properties;
  properties["seconds"] =
      amount("number", "An estimate for two cores, by fitted rates.", "seconds");
  properties["most_seconds"] =
      amount("number", "The same at the slowest rate that was measured.", "seconds");
  properties["memory_bytes"] =
      amount("integer", "An estimate of what the largest matrix needs.", "bytes");
  properties["basis"] = Described({{"type", "string"}}, "What the rates were fitted on.", "");
  schema["$defs"]["estimate"] = {
      {"type", "object"},
      {"required", Json::array({"seconds", "most_seconds", "memory_bytes", "basis"})},
      {"additionalProperties", false},
      {"properties", properties}};
  return schema;
}

std::string SchemaText(const Json& schema) { return TextAt(schema, "", false) + "\n"; }

}  // namespace tailors::internal::test
