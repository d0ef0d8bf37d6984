#include "tailors/config/energy_settings.h"

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "tailors/config/sram.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

constexpr const char* kNoActions = "none";

absl::Status SetBySize(absl::string_view text, Settings& settings) {
  std::vector<std::string> names;
  std::vector<size_t> places;
  for (size_t i = 0; i < kActions.size(); ++i) {
    if (!IsSramAction(kActions[i])) continue;
    names.push_back(kActions[i].FullName());
    places.push_back(i);
  }
  EnergyTable table = EnergyOf(settings.architecture);
  table.by_size = {};
  if (!absl::EqualsIgnoreCase(text, kNoActions)) {
    for (const absl::string_view word : absl::StrSplit(text, absl::ByAnyChar(",+"))) {
      TAILORS_ASSIGN_OR_RETURN(const size_t choice, ParseChoice(Trim(word), names));
      FollowSize(places[choice], table);
    }
  }
  settings.architecture.energy = table;
  return absl::OkStatus();
}

std::string BySizeText(const Settings& settings) {
  std::vector<std::string> names;
  for (size_t i = 0; i < kActions.size(); ++i) {
    if (FollowsSize(i, settings.architecture.energy)) names.push_back(kActions[i].FullName());
  }
  return names.empty() ? kNoActions : absl::StrJoin(names, ",");
}

}  // namespace

SettingType EnergyType(size_t action) {
  const auto member = kActions[action].picojoules;
  SettingType type = RealType(
      Field<double>([=](auto& settings) -> auto& { return settings.architecture.energy.*member; }),
      0);
  type.set = [=, set_number = type.set](absl::string_view text, Settings& settings) {
    TAILORS_RETURN_IF_ERROR(set_number(text, settings));
    settings.architecture.energy.by_size[action].reset();
    return absl::OkStatus();
  };
  if (!IsSramAction(kActions[action])) return type;
  type.get = [=](const Settings& settings) { return EnergyOf(settings.architecture).*member; };
  type.derived = [=](const Settings& settings) {
    return FollowsSize(action, settings.architecture.energy);
  };
  return type;
}

SettingType WriteOfAType() {
  SettingType type = RealType(
      Field<double>([](auto& settings) -> auto& { return settings.architecture.energy.pe_write; }),
      0);
  type.set = [set_number = type.set](absl::string_view text, Settings& settings) {
    Settings parsed;
    TAILORS_RETURN_IF_ERROR(set_number(text, parsed));
    settings.architecture.energy.pe_write_a = parsed.architecture.energy.pe_write;
    return absl::OkStatus();
  };
  type.get = [](const Settings& settings) -> std::optional<SettingValue> {
    return settings.architecture.energy.pe_write_a;
  };
  return type;
}

SettingType BySizeType() {
  return {SettingType::Kind::kText, std::nullopt, {}, SetBySize, BySizeText};
}

}  // namespace tailors::internal
