#include "tailors/config/energy_settings.h"

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "tailors/config/derived_energies.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

constexpr const char* kNoActions = "none";

absl::Status SetList(EnergySource source, absl::string_view text, Settings& settings) {
  std::vector<std::string> names;
  std::vector<size_t> places;
  EnergyTable table = EnergyOf(settings.architecture);
  for (size_t i = 0; i < kActions.size(); ++i) {
    if (kActions[i].source != source) continue;
    table.by_size[i].reset();
    names.push_back(kActions[i].FullName());
    places.push_back(i);
  }
  if (!absl::EqualsIgnoreCase(text, kNoActions)) {
    for (const absl::string_view word : absl::StrSplit(text, absl::ByAnyChar(",+"))) {
      TAILORS_ASSIGN_OR_RETURN(const size_t choice, ParseChoice(Trim(word), names));
      Follow(places[choice], table);
    }
  }
  settings.architecture.energy = table;
  return absl::OkStatus();
}

std::string ListText(EnergySource source, const Settings& settings) {
  std::vector<std::string> names;
  for (size_t i = 0; i < kActions.size(); ++i) {
    if (kActions[i].source == source && Follows(i, settings.architecture.energy))
      names.push_back(kActions[i].FullName());
  }
  return names.empty() ? kNoActions : absl::StrJoin(names, ",");
}

}  // namespace

SettingType EnergyType(size_t action) {
  const auto member = kActions[action].picojoules;
  SettingType type = QuantityType(
      Field<double>([=](auto& settings) -> auto& { return settings.architecture.energy.*member; }),
      kInPicojoules, 0);
  type.turn = Turn::kEnergies;
  type.set = [=, set_number = type.set](absl::string_view text, Settings& settings) {
    TAILORS_RETURN_IF_ERROR(set_number(text, settings));
    settings.architecture.energy.by_size[action].reset();
    return absl::OkStatus();
  };
  if (kActions[action].source == EnergySource::kFixed) return type;
  type.get = [=](const Settings& settings) { return EnergyOf(settings.architecture).*member; };
  type.derived = [=](const Settings& settings) {
    return Follows(action, settings.architecture.energy);
  };
  type.derived_from = {KeyOfEnergyList(kActions[action].source)};
  return type;
}

SettingType WriteOfAType() {
  SettingType type = QuantityType(
      Field<double>([](auto& settings) -> auto& { return settings.architecture.energy.pe_write; }),
      kInPicojoules, 0);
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

SettingType EnergyListType(EnergySource source) {
  return {.kind = SettingType::Kind::kText,
          .range = std::nullopt,
          .words = {},
          .set = [=](absl::string_view text,
                     Settings& settings) { return SetList(source, text, settings); },
          .get = [=](const Settings& settings) { return ListText(source, settings); },
          .turn = Turn::kEnergyLists};
}

}  // namespace tailors::internal
