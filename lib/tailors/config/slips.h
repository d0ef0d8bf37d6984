#ifndef TAILORS_CONFIG_SLIPS_H_
#define TAILORS_CONFIG_SLIPS_H_

#include <span>
#include <string>
#include <vector>

#include "tailors/config/assignment.h"
#include "tailors/config/point_list.h"

namespace tailors::internal {

// Warnings about settings that are valid, and yet can hardly be what was meant.

// A warning for each kind of likely mistake, or "slip", in the machines of `points`. It describes
// the first point that has that slip. `given` is what the user set.
std::vector<std::string> SlipsIn(const PointList& points, std::span<const Assignment> given);

// Warns if the `values` of a sweep's axis look like one number with thousands separators. Commas
// separate the values, so "65,536" is read as 65 and 536.
std::vector<std::string> SlipsInAxis(const std::string& key,
                                     const std::vector<std::string>& values);

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_SLIPS_H_
