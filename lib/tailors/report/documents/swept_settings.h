#ifndef TAILORS_REPORT_DOCUMENTS_SWEPT_SETTINGS_H_
#define TAILORS_REPORT_DOCUMENTS_SWEPT_SETTINGS_H_

#include <span>
#include <string>
#include <vector>

#include "tailors/config/setting_table.h"
#include "tailors/study/designs/lineup.h"

namespace tailors::internal {

// The fewest settings that tell `points` apart. One that only follows from those before it, as the
// capacities do from glb.size, is left out.
std::vector<const Setting*> SweptSettings(std::span<const Settings* const> points);

// A setting's value for people: a size with its unit, a capacity with its bytes; "-" if it has
// none.
std::string LabelOf(const Setting& setting, const Settings& settings);

// A point of a grid for people: "sram.size=2 MiB, pe.count=64".
std::string LabelOf(const std::vector<Lineup::Value>& point);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_SWEPT_SETTINGS_H_
