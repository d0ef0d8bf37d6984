// What the model leaves out of a design's time, energy or room, and so flatters it by.
#ifndef TAILORS_REPORT_EXPLAIN_UNCHARGED_H_
#define TAILORS_REPORT_EXPLAIN_UNCHARGED_H_

#include <string>
#include <vector>

#include "tailors/config/settings.h"

namespace tailors::internal {

// What is left out for every design.
std::vector<std::string> UnchargedForAll();

// What is left out beside that, for the one variant of `settings`.
std::vector<std::string> UnchargedOn(const Settings& settings);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_EXPLAIN_UNCHARGED_H_
