#include "tailors/study/network/layer_list.h"

#include <filesystem>
#include <map>

#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "nlohmann/json.hpp"
#include "tailors/base/status.h"
#include "tailors/base/typed_text.h"
#include "tailors/config/setting_table.h"
#include "tailors/config/settings_file.h"
#include "tailors/engine/operand_b.h"
#include "tailors/io/choose_variable.h"
#include "tailors/io/table/fields.h"

namespace tailors::internal {
namespace {

constexpr Count kMostRepeats = 1'000'000;

absl::StatusOr<Count> CountOfLayer(const Assignment& given, Count most) {
  const Count count = ParseCount(given.value, kUsualKilo).value_or(0);
  if (count == 0 || count > most)
    return Failure(given.key, ": ", Quoted(given.value), " is not a whole number from 1 to ", most);
  return count;
}

absl::Status TakeSetting(Assignment given, const std::filesystem::path& folder,
                         NetworkLayer& layer) {
  const absl::StatusOr<const Setting*> setting = FindSetting(given.key);
  if (!setting.ok() || !(*setting)->Affects(kReading)) {
    return Failure(setting.ok() ? "all layers share the setting " : "unknown key ",
                   Quoted(given.key),
                   "; a layer has name, a, b, n and repeat, and the settings of reading, such as "
                   "member, groups and b.member");
  }
  given.key = (*setting)->key;
  Settings checked;
  TAILORS_RETURN_IF_ERROR(checked.Set(given.key, given.value));
  if (given.key == "b")
    given.value = IsFile(checked.b) ? (folder / checked.b).lexically_normal().string() : checked.b;
  layer.own.push_back(std::move(given));
  return absl::OkStatus();
}

// Fails if the layer's `b`, `n` and settings for reading B contradict each other. B's width may be
// given by either `b` or `n`.
absl::Status CheckOperandB(const NetworkLayer& layer) {
  const auto b = std::ranges::find(layer.own, "b", &Assignment::key);
  const bool reads_b = std::ranges::any_of(
      layer.own, [](const Assignment& each) { return each.key.starts_with("b."); });
  if (reads_b && (b == layer.own.end() ? layer.n.has_value() : !IsFile(b->value)))
    return Failure("b.member and the like need a file as b");
  if (b == layer.own.end()) return absl::OkStatus();
  if (!IsDense(b->value) && !IsRandom(b->value))
    return layer.n ? Failure("n cannot go with a matrix as b") : absl::OkStatus();
  TAILORS_ASSIGN_OR_RETURN(const ShapeOfB shape, ShapeOfB::Parse(b->value));
  if (!shape.width && !layer.n) return Failure("b has the letter N, and the layer has no n");
  if (shape.width && layer.n && shape.width != layer.n)
    return Failure("b has the width ", *shape.width, ", and n is ", *layer.n);
  return absl::OkStatus();
}

absl::StatusOr<NetworkLayer> ParseLayer(const Json& entry, const std::filesystem::path& folder) {
  if (!entry.is_object())
    return Failure("a layer is an object, such as {\"a\": \"conv1.smtx\", \"b\": \"dense:3136\"}");
  NetworkLayer layer;
  TAILORS_RETURN_IF_ERROR(
      ForEachSetting(entry, [&](const std::string& key, const Json& value) -> absl::Status {
        const Assignment given{key, SettingText(value)};
        if (value.is_null() || key == "comment" || key == "description") return absl::OkStatus();
        if (key == "name") {
          layer.name = given.value;
        } else if (key == "a") {
          layer.path = given.value.empty() ? "" : (folder / given.value).string();
        } else if (key == "n" || key == "N") {
          TAILORS_ASSIGN_OR_RETURN(layer.n, CountOfLayer(given, kMaxIndex));
        } else if (key == "repeat") {
          TAILORS_ASSIGN_OR_RETURN(layer.repeat, CountOfLayer(given, kMostRepeats));
        } else {
          return TakeSetting(given, folder, layer);
        }
        return absl::OkStatus();
      }));
  if (layer.path.empty()) return Failure("it has no \"a\", the file of its weights");
  TAILORS_RETURN_IF_ERROR(CheckOperandB(layer));
  const auto member = std::ranges::find(layer.own, "member", &Assignment::key);
  if (layer.name.empty())
    layer.name = member != layer.own.end() ? member->value : MatrixName(layer.path);
  return layer;
}

absl::Status TakeList(const std::string& path, const Json& list, NetworkOutline& network,
                      std::vector<std::string>& warnings) {
  const Json& layers = list.is_array() ? list : list.at("layers");
  if (!layers.is_array() || layers.empty())
    return Failure("\"layers\" must be a list of one layer or more");
  for (size_t i = 0; i < layers.size(); ++i) {
    absl::StatusOr<NetworkLayer> layer =
        ParseLayer(layers[i], std::filesystem::path(path).parent_path());
    if (!layer.ok()) {
      return Failure("layer ", i + 1,
                     layers[i].contains("name") ? ", " + Quoted(JsonToText(layers[i]["name"])) : "",
                     ": ", layer.status().message());
    }
    network.layers.push_back(*std::move(layer));
  }
  if (list.is_array()) return absl::OkStatus();
  for (const auto& [key, value] : list.items()) {
    if (key == "name") {
      network.name = JsonToText(value);
    } else if (key == "assumptions") {
      for (const Json& sentence : value) network.assumptions.push_back(JsonToText(sentence));
    } else if (key == "left_out") {
      for (const Json& layer : value)
        network.left_out.push_back({layer.at("layer"), layer.at("reason")});
    } else if (key == "passed_over") {
      for (const Json& group : value)
        network.passed_over.push_back({group.at("source"), group.at("reason"), group.at("names")});
    } else if (key != "layers" && key != "comment" && key != "description" && key != "$schema") {
      warnings.push_back(absl::StrCat(path, ": ", Quoted(key),
                                      " has no effect: a list has name and layers. Give settings "
                                      "as flags, or in a study file"));
    }
  }
  return absl::OkStatus();
}

}  // namespace

bool IsLayerList(const std::string& path) {
  const absl::StatusOr<SettingsFile> file = SettingsFile::Read(path);
  return !file.ok() || file->document.is_array() || file->document.contains("layers");
}

absl::Status ReadLayerList(const std::string& path, NetworkOutline& network,
                           std::vector<std::string>& warnings) {
  TAILORS_ASSIGN_OR_RETURN(const SettingsFile file, SettingsFile::Read(path));
  return TakeLayerList(path, file.document, network, warnings);
}

absl::Status TakeLayerList(const std::string& path, const Json& list, NetworkOutline& network,
                           std::vector<std::string>& warnings) {
  try {
    return At(path, TakeList(path, list, network, warnings));
  } catch (const Json::exception& error) {
    return Failure(path, ": not a list of layers: ", error.what());
  }
}

Json LayerListOf(const NetworkOutline& network) {
  const auto whole = [](const std::string& path) {
    std::error_code ignored;
    return std::filesystem::absolute(path, ignored).string();
  };
  Json list = {{"name", network.name}, {"layers", Json::array()}};
  for (const NetworkLayer& layer : network.layers) {
    Json entry = {{"name", layer.name}, {"a", whole(layer.path)}};
    for (const auto& [key, value] : layer.own)
      entry[key] = key == "b" && IsFile(value) ? whole(value) : value;
    if (layer.n || !entry.contains("b")) entry["n"] = layer.n ? Json(*layer.n) : Json();
    if (layer.repeat > 1) entry["repeat"] = layer.repeat;
    list["layers"].push_back(std::move(entry));
  }
  for (const PassedOverGroup& group : network.passed_over)
    list["passed_over"].push_back(
        {{"source", group.source}, {"reason", group.reason}, {"names", group.names}});
  for (const auto& [layer, reason] : network.left_out)
    list["left_out"].push_back({{"layer", layer}, {"reason", reason}});
  if (!network.assumptions.empty()) list["assumptions"] = network.assumptions;
  return list;
}

absl::Status ApplyWidthTable(const std::string& source, absl::string_view text,
                             NetworkOutline& network, std::vector<std::string>& warnings) {
  std::map<std::string, Count> widths;
  Count number = 0;
  Fields fields;
  bool may_be_header = true;
  for (const absl::string_view line : absl::StrSplit(text, '\n')) {
    ++number;
    if (HoldsNoData(line)) continue;
    SplitFields(line, DelimiterOf(line), fields);
    while (!fields.empty() && fields.back().empty()) fields.pop_back();
    const Count n = fields.size() == 2 ? ParseCount(fields[1], kUsualKilo).value_or(0) : 0;
    if (std::exchange(may_be_header, false) && fields.size() == 2 && !Cell(fields[1]).number)
      continue;
    if (n == 0 || n > kMaxIndex)
      return Failure(source, ":", number,
                     ": a line is a layer's name and its N, as in conv1,3136, but this is ",
                     Quoted(line));
    if (widths.try_emplace(std::string(fields[0]), n).first->second != n)
      return Failure(source, ":", number, ": ", Quoted(fields[0]), " already has another N");
  }
  std::map<std::string, Count> unused = widths;
  std::vector<std::string> overruled;
  for (NetworkLayer& layer : network.layers) {
    const std::string last = layer.name.substr(layer.name.rfind('/') + 1);
    for (const std::string& name :
         {layer.name, last, MatrixName(last), std::string(absl::StripSuffix(last, ".weight"))}) {
      if (!widths.contains(name)) continue;
      if (layer.TakesWidthOfB()) layer.n = widths[name];
      if (layer.n != widths[name] && unused.contains(name)) overruled.push_back(name);
      unused.erase(name);
    }
  }
  if (!overruled.empty())
    warnings.push_back(absl::StrCat(source, " has no effect on ", QuotedList(overruled),
                                    ", whose N or B was already given"));
  std::vector<std::string> names;
  names.reserve(unused.size());
  for (const auto& [name, n] : unused) names.push_back(name);
  if (!names.empty())
    warnings.push_back(absl::StrCat(source, ": no layer is found for ", names.size(),
                                    " of its names (", QuotedList(names), ")"));
  return absl::OkStatus();
}

}  // namespace tailors::internal
