#include "tailors/config/assignment.h"

#include "nlohmann/json.hpp"
#include "tailors/config/first_release.h"
#include "tailors/config/setting_table.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {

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
  CompleteIfOfTheFirstRelease(assignments);
  return assignments;
}

bool IsPart(const Assignment& assignment) {
  const absl::StatusOr<const Setting*> setting = FindSetting(assignment.key);
  return setting.ok() && !(*setting)->part_of.empty();
}

bool IsSize(const Assignment& assignment) {
  return assignment.key == "glb.size" || assignment.key == "glb.split" ||
         assignment.key == "pe.size";
}

bool IsInForce(const Assignment& assignment, const Settings& settings) {
  Settings asked;
  return asked.Set(assignment.key, assignment.value).ok() &&
         std::ranges::any_of(SettingTable(), [&](const Setting& setting) {
           return (setting.key == assignment.key || setting.part_of == assignment.key) &&
                  setting.type.get(asked) == setting.type.get(settings);
         });
}

absl::Status Assign(std::span<const Assignment> assignments, Settings& settings) {
  std::vector<const Assignment*> parts;
  for (const Assignment& assignment : assignments) {
    if (IsSize(assignment)) TAILORS_RETURN_IF_ERROR(settings.Set(assignment.key, assignment.value));
  }
  for (const Assignment& assignment : assignments) {
    if (!IsSize(assignment))
      TAILORS_RETURN_IF_ERROR(settings.Set(assignment.key, assignment.value));
    if (IsPart(assignment)) parts.push_back(&assignment);
  }
  for (const Assignment* part : parts)
    TAILORS_RETURN_IF_ERROR(settings.Set(part->key, part->value));
  // Giving an energy takes it off `energy.by_size`, and a file's keys may have been sorted into any
  // order. So the list is applied again, and then only the energies that disagree with it.
  for (const Assignment& assignment : assignments) {
    if (assignment.key == "energy.by_size")
      TAILORS_RETURN_IF_ERROR(settings.Set(assignment.key, assignment.value));
  }
  for (const Assignment& assignment : assignments) {
    TAILORS_ASSIGN_OR_RETURN(const Setting* setting, FindSetting(assignment.key));
    if (setting->type.derived && !IsInForce(assignment, settings))
      TAILORS_RETURN_IF_ERROR(settings.Set(assignment.key, assignment.value));
  }
  return absl::OkStatus();
}

}  // namespace tailors::internal
