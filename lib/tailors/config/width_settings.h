// The settings `precision`, `index_bits` and `storage`, each with its keys for one matrix.
#ifndef TAILORS_CONFIG_WIDTH_SETTINGS_H_
#define TAILORS_CONFIG_WIDTH_SETTINGS_H_

#include <vector>

#include "tailors/config/setting_table.h"

namespace tailors::internal {

std::vector<Setting> WidthSettings();

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_WIDTH_SETTINGS_H_
