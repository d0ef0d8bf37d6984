#ifndef TAILORS_REPORT_RUN_TABLE_H_
#define TAILORS_REPORT_RUN_TABLE_H_

#include <string>

#include "tailors/base/json.h"

namespace tailors::internal {

// A tailors.run/1 document, for people.
std::string RunTable(const Json& run);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_RUN_TABLE_H_
