// Looks up and compares settings, by walking the table of setting_table.cc.
#include "tailors/config/setting_table.h"

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "tailors/base/typed_text.h"
#include "tailors/config/suggestions.h"

namespace tailors::internal {
namespace {

// Whether a specific key such as `precision.a` was given a value that differs from its broader
// key's.
bool IsOwnValue(const Setting& part, const Settings& settings) {
  return part.type.get(settings) != (*FindSetting(part.part_of))->type.get(settings) &&
         !part.IsDerivedIn(settings);
}

}  // namespace

std::vector<std::string> StageNames(Stages stages) {
  std::vector<std::string> names;
  for (const auto& [stage, name] :
       {std::pair(kReading, "reading"), std::pair(kTiling, "tiling"),
        std::pair(kCounting, "counting"), std::pair(kReplay, "replay")}) {
    if ((stages & stage) != 0) names.emplace_back(name);
  }
  return names;
}

std::vector<std::string> SettingKeys() {
  std::vector<std::string> keys;
  for (const Setting& setting : SettingTable()) keys.push_back(setting.key);
  return keys;
}

absl::StatusOr<const Setting*> FindSetting(absl::string_view key) {
  for (const Setting& setting : SettingTable()) {
    if (setting.key == key) return &setting;
    if (!setting.other_name.empty() && absl::EqualsIgnoreCase(setting.other_name, key))
      return &setting;
  }
  const std::vector<std::string> keys = SettingKeys();
  if (const std::optional<size_t> place = FindWord(key, keys)) return &SettingTable()[*place];
  const std::optional<std::string> meant = KeyMeantBy(key, keys);
  return WrongCall("unknown setting ", Quoted(key), meant ? "; the nearest is " + *meant : "",
                   ". 'tailors settings' lists them all");
}

StageKey KeyOf(const Settings& settings, Stages stages) {
  StageKey key;
  for (const Setting& setting : SettingTable()) {
    // A setting with no single value gets a placeholder. The more specific settings, which are in
    // the key too, tell such cases apart.
    if (setting.Affects(stages)) key.push_back(setting.type.get(settings).value_or(false));
  }
  return key;
}

std::vector<const Setting*> Differences(const Settings& before, const Settings& after) {
  std::vector<const Setting*> different;
  for (const Setting& setting : SettingTable()) {
    const std::optional<SettingValue> value = setting.type.get(before);
    const std::optional<SettingValue> other = setting.type.get(after);
    if (!value || value == other || setting.stages == 0 || (!other && setting.IsSize())) continue;
    const bool is_capacity = setting.type.turn == Turn::kCapacities;
    if (!is_capacity && setting.IsDerivedIn(before) && setting.IsDerivedIn(after)) continue;
    if (different.empty() || different.back()->key != setting.part_of ||
        IsOwnValue(setting, before))
      different.push_back(&setting);
  }
  return different;
}

std::string AssignmentText(const Setting& setting, const Settings& settings) {
  if (const std::optional<SettingValue> value = setting.type.get(settings))
    return absl::StrCat(setting.key, "=", TextOf(*value));
  std::vector<std::string> parts;
  for (const Setting& part : SettingTable()) {
    if (part.part_of == setting.key) parts.push_back(AssignmentText(part, settings));
  }
  return absl::StrJoin(parts, " and ");
}

}  // namespace tailors::internal
