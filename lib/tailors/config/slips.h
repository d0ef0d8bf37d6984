#ifndef TAILORS_CONFIG_SLIPS_H_
#define TAILORS_CONFIG_SLIPS_H_

#include <span>
#include <string>
#include <vector>

#include "tailors/config/settings.h"

namespace tailors::internal {

// Warnings about settings that are valid, and yet can hardly be what was meant.

// The slips in any of `points`.
std::vector<std::string> SlipsIn(std::span<const Settings> points);

// The slips in the values of a grid's axis, which were set off by commas: "65,536" is two of them.
std::vector<std::string> SlipsInAxis(const std::string& key,
                                     const std::vector<std::string>& values);

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_SLIPS_H_
