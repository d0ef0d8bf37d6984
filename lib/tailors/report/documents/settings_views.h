#ifndef TAILORS_REPORT_DOCUMENTS_SETTINGS_VIEWS_H_
#define TAILORS_REPORT_DOCUMENTS_SETTINGS_VIEWS_H_

#include <string>

#include "tailors/base/json.h"
#include "tailors/config/settings.h"

namespace tailors::internal {

// An architecture file with every setting, and the same for people.
Json DocumentOf(const Settings& settings);
std::string TableOf(const Settings& settings);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_SETTINGS_VIEWS_H_
