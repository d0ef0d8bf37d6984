#ifndef TAILORS_ENGINE_UNUSED_SETTINGS_H_
#define TAILORS_ENGINE_UNUSED_SETTINGS_H_

#include <span>
#include <string>
#include <vector>

#include "tailors/config/assignment.h"
#include "tailors/config/point_list.h"
#include "tailors/config/setting_table.h"

namespace tailors::internal {

// A warning for each setting that the user gave and that will not change the answer: because
// something overrides it, because the job has none of the `stages` that it affects, or because the
// other settings leave it idle. `points` are all the settings that the job will work under.
std::vector<std::string> UnusedSettings(std::span<const Assignment> given, const PointList& points,
                                        Stages stages = kAllStages);

}  // namespace tailors::internal

#endif  // TAILORS_ENGINE_UNUSED_SETTINGS_H_
