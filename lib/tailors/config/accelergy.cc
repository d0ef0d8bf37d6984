#include "tailors/config/accelergy.h"

#include <yaml-cpp/yaml.h>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "tailors/base/unicode.h"

namespace tailors::internal {
namespace {

bool HasAny(absl::string_view text, std::initializer_list<absl::string_view> words) {
  return std::any_of(words.begin(), words.end(),
                     [&](auto word) { return absl::StrContains(text, word); });
}

// The name without ranges such as [0..127], whose dots are not separators.
std::string WithoutRanges(absl::string_view name) {
  std::string plain;
  bool in_range = false;
  for (const char c : name) {
    in_range = in_range || c == '[';
    if (!in_range) plain.push_back(c);
    in_range = in_range && c != ']';
  }
  return plain;
}

// Which of our components a table's is; or nothing.
std::string ComponentOf(absl::string_view name) {
  const std::string path = absl::AsciiStrToLower(WithoutRanges(name));
  const std::string last = path.substr(path.rfind('.') + 1);
  if (HasAny(last, {"dram", "mainmem", "main_mem", "hbm"})) return "dram";
  if (HasAny(last, {"glb", "llb", "global"})) return "glb";
  if (HasAny(last, {"intersect", "isect", "compar"})) return "intersection";
  if (HasAny(last, {"buf", "spad", "scratch", "peb", "sram"})) return "pe_buffer";
  if (HasAny(last, {"mul", "mac"})) return "multiplier";
  if (HasAny(last, {"add"}) && !HasAny(last, {"addr"})) return "adder";
  return "";
}

bool IsAction(const Action& ours, const std::string& theirs) {
  const std::string name = absl::AsciiStrToLower(theirs);
  if (HasAny(name, {"idle", "leak", "gated", "skipped", "reused", "metadata"})) return false;
  const absl::string_view wanted = ours.name;
  return (wanted != "read" && wanted != "write") || absl::StrContains(name, wanted);
}

absl::Status ErrorAt(const std::string& path, const YAML::Mark& mark, absl::string_view cause) {
  return Failure(path, mark.is_null() ? "" : absl::StrCat(":", mark.line + 1), ": ", cause);
}

// An action listed with several arguments is taken at its dearest: new addresses and new data.
absl::Status TakeComponent(const std::string& path, const YAML::Node& component, EnergyTable& table,
                           AccelergyNames& names) {
  const auto name = component["name"].as<std::string>();
  for (size_t i = 0; i < kActions.size(); ++i) {
    if (kActions[i].component != ComponentOf(name)) continue;
    if (!names[i].component.empty()) {
      return ErrorAt(path, component.Mark(),
                     absl::StrCat("both ", Quoted(names[i].component), " and ", Quoted(name),
                                  " could be the ", kActions[i].component, "; keep one of them"));
    }
    double& picojoules = table.*kActions[i].picojoules;
    for (const YAML::Node& action : component["actions"]) {
      const auto action_name = action["name"].as<std::string>();
      const auto energy = action["energy"].as<double>();
      if (!(energy >= 0 && energy <= 1e12))
        return ErrorAt(path, action.Mark(), "an energy must be from 0 to 1e12 pJ");
      if (!IsAction(kActions[i], action_name) || (!names[i].action.empty() && energy <= picojoules))
        continue;
      picojoules = energy;
      table.by_size[i].reset();
      names[i] = {name, action_name};
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<AccelergyNames> TakeTables(const std::string& path, const YAML::Node& root,
                                          EnergyTable& table, std::vector<std::string>& warnings) {
  if (!root.IsMap() || !root["ERT"] || !root["ERT"]["tables"]) {
    return Failure(path, ": not an Accelergy energy table: it has no ERT with tables");
  }
  const auto version = root["ERT"]["version"].as<std::string>("");
  if (version != "0.3" && version != "0.4") {
    return ErrorAt(path, root["ERT"].Mark(),
                   "the ERT's version is " + Quoted(version) + ", not 0.3 or 0.4");
  }
  AccelergyNames names;
  bool has_mac = false;
  for (const YAML::Node& component : root["ERT"]["tables"]) {
    const auto name = component["name"].as<std::string>();
    if (ComponentOf(name).empty())
      warnings.push_back(absl::StrCat(path, ": the model has no component ", Quoted(name)));
    has_mac |=
        ComponentOf(name) == "multiplier" && !absl::StrContains(absl::AsciiStrToLower(name), "mul");
    TAILORS_RETURN_IF_ERROR(TakeComponent(path, component, table, names));
  }
  std::vector<std::string> missing;
  for (size_t i = 0; i < kActions.size(); ++i) {
    if (!names[i].action.empty()) continue;
    if (has_mac && kActions[i].picojoules == &EnergyTable::add) {
      table.add = 0;  // The multiply-accumulate has it.
    } else {
      missing.push_back(kActions[i].FullName());
    }
  }
  if (missing.size() == kActions.size())
    return Failure(path, ": none of the table's components is known to the model");
  if (!missing.empty()) {
    warnings.push_back(absl::StrCat(path, ": the architecture's own energy stays for ",
                                    absl::StrJoin(missing, ", ")));
  }
  return names;
}

}  // namespace

absl::StatusOr<AccelergyNames> ReadAccelergyTable(const std::string& path, EnergyTable& table,
                                                  std::vector<std::string>& warnings) {
  TAILORS_ASSIGN_OR_RETURN(const std::string text, ReadTextFile(path));
  try {
    return TakeTables(path, YAML::Load(text), table, warnings);
  } catch (const YAML::Exception& error) {
    return ErrorAt(path, error.mark, "not a valid energy table: " + error.msg);
  }
}

}  // namespace tailors::internal
