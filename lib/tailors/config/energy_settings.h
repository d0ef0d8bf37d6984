#ifndef TAILORS_CONFIG_ENERGY_SETTINGS_H_
#define TAILORS_CONFIG_ENERGY_SETTINGS_H_

#include "tailors/config/setting_types.h"

// The types of the settings under `energy`, whose values may follow sizes or widths.
namespace tailors::internal {

// The type of the setting for the energy of kActions[action]. Once the setting is given a value,
// the energy stops following its EnergySource.
SettingType EnergyType(size_t action);

// EnergyTable::pe_write_a, which has no value until it is given one.
SettingType WriteOfAType();

// The list of the actions whose energies follow `source`, and the key of that setting.
SettingType EnergyListType(EnergySource source);
constexpr const char* KeyOfEnergyList(EnergySource source) {
  return source == EnergySource::kSize ? "energy.by_size" : "energy.by_width";
}

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_ENERGY_SETTINGS_H_
