#include "tailors/config/assignment.h"

#include "nlohmann/json.hpp"
#include "tailors/config/older_releases.h"
#include "tailors/config/setting_table.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

// The defaults with one assignment, and with nothing derived from it. So it fails only if the value
// is wrong whatever the other settings are.
absl::StatusOr<Settings> Alone(const Assignment& assignment) {
  TAILORS_ASSIGN_OR_RETURN(const Setting* setting, FindSetting(assignment.key));
  Settings settings;
  TAILORS_RETURN_IF_ERROR(At(assignment.key, setting->type.set(Trim(assignment.value), settings)));
  return settings;
}

bool HasValue(const Setting& setting, const Assignment& assignment, const Settings& settings) {
  const absl::StatusOr<Settings> asked = Alone(assignment);
  return asked.ok() && setting.type.get(*asked) == setting.type.get(settings);
}

// The order in which settings are applied: by their Turn, and then a broad key such as `precision`
// before specific ones such as `precision.a`. Those keep the table's order, since the accumulator's
// type follows from the operands'.
std::pair<Turn, ptrdiff_t> RankOf(const Setting& setting) {
  return {setting.type.turn, setting.part_of.empty() ? -1 : &setting - SettingTable().data()};
}

// Whether the setting is derived, and a result would list it all the same. A result leaves out one
// matrix's width or format, such as `precision.a`, where that equals the value for all three.
bool IsListedAsDerived(const Setting& setting, const Settings& settings) {
  return setting.IsDerivedIn(settings) &&
         (!setting.IsWidthOfOneMatrix() ||
          FindSetting(setting.part_of).value()->type.get(settings) != setting.type.get(settings));
}

}  // namespace

std::string KeyAsListed(absl::string_view key) {
  const absl::StatusOr<const Setting*> setting = FindSetting(key);
  return setting.ok() ? (*setting)->key : std::string(key);
}

absl::StatusOr<Assignment> Assignment::Parse(absl::string_view text) {
  const size_t equals = text.find('=');
  if (equals == absl::string_view::npos) return WrongCall(Quoted(text), " is not KEY=VALUE");
  return Assignment{KeyAsListed(Trim(text.substr(0, equals))),
                    std::string(text.substr(equals + 1))};
}

absl::StatusOr<std::vector<Assignment>> AssignmentsOf(const Json& object) {
  std::vector<Assignment> assignments;
  TAILORS_RETURN_IF_ERROR(ForEachSetting(object, [&](const std::string& key, const Json& value) {
    assignments.push_back({KeyAsListed(key), SettingText(value)});
    return absl::OkStatus();
  }));
  CompleteIfOfAnOlderRelease(assignments);
  return assignments;
}

bool HasKey(std::span<const Assignment> assignments, absl::string_view key) {
  return std::ranges::count(assignments, key, &Assignment::key) != 0;
}

bool IsPart(const Assignment& assignment) {
  const absl::StatusOr<const Setting*> setting = FindSetting(assignment.key);
  return setting.ok() && !(*setting)->part_of.empty();
}

bool IsSize(const Assignment& assignment) {
  const absl::StatusOr<const Setting*> setting = FindSetting(assignment.key);
  return setting.ok() && (*setting)->IsSize();
}

absl::Status CheckValue(const Assignment& assignment) { return Alone(assignment).status(); }

bool IsInForce(const Assignment& assignment, const Settings& settings) {
  const absl::StatusOr<Settings> asked = Alone(assignment);
  const std::string key = KeyAsListed(assignment.key);
  return asked.ok() && std::ranges::any_of(SettingTable(), [&](const Setting& setting) {
           return (setting.key == key ||
                   (setting.part_of == key && !setting.IsDerivedIn(*asked))) &&
                  setting.type.get(*asked) == setting.type.get(settings);
         });
}

absl::Status Assign(std::span<const Assignment> assignments, Settings& settings) {
  std::vector<std::pair<const Setting*, const Assignment*>> in_turn;
  for (const Assignment& assignment : assignments) {
    TAILORS_ASSIGN_OR_RETURN(const Setting* setting, FindSetting(assignment.key));
    in_turn.emplace_back(setting, &assignment);
  }
  std::ranges::stable_sort(in_turn, {}, [](const auto& each) { return RankOf(*each.first); });
  const auto is_given = [&](const std::string& key) {
    return std::ranges::any_of(in_turn, [&](const auto& each) { return each.first->key == key; });
  };
  for (const auto& [setting, assignment] : in_turn) {
    if (std::ranges::any_of(setting->type.derived_from, is_given)) {
      // The settings may conflict until the rest are applied. The last Derive() reports any error.
      settings.Derive().IgnoreError();
      if (IsListedAsDerived(*setting, settings) && HasValue(*setting, *assignment, settings))
        continue;
    }
    TAILORS_RETURN_IF_ERROR(
        At(assignment->key, setting->type.set(Trim(assignment->value), settings)));
  }
  // A preset or a result lists pe.size as one part of a whole machine, which sram.size may scale.
  if (is_given("pe.size") && !is_given("sram.size") &&
      (is_given("glb.size") || is_given("sram.split")))
    settings.architecture.sizes.pe_bytes_stay = false;
  return settings.Derive();
}

}  // namespace tailors::internal
