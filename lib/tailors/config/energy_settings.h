#ifndef TAILORS_CONFIG_ENERGY_SETTINGS_H_
#define TAILORS_CONFIG_ENERGY_SETTINGS_H_

#include "tailors/config/setting_types.h"

// The types of the settings under `energy`, whose values may follow the sizes of the buffers.
namespace tailors::internal {

// The energy of kActions[action]. To give it a value ends its following.
SettingType EnergyType(size_t action);

// EnergyTable::pe_write_a, which has no value until it is given one.
SettingType WriteOfAType();

// The list of the actions that follow.
SettingType BySizeType();

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_ENERGY_SETTINGS_H_
