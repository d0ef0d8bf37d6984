// The costs that the model leaves out of a design's time, energy or room, and that so make the
// design look better than it is.
#ifndef TAILORS_REPORT_EXPLAIN_UNCHARGED_H_
#define TAILORS_REPORT_EXPLAIN_UNCHARGED_H_

#include <string>
#include <vector>

#include "tailors/config/settings.h"

namespace tailors::internal {

// What is left out for every design.
std::vector<std::string> UnchargedForAll();

// What else is left out for the design that `settings` describe. They have one variant.
std::vector<std::string> UnchargedOn(const Settings& settings);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_EXPLAIN_UNCHARGED_H_
