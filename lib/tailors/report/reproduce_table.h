#ifndef TAILORS_REPORT_REPRODUCE_TABLE_H_
#define TAILORS_REPORT_REPRODUCE_TABLE_H_

#include <string>

#include "tailors/base/json.h"

namespace tailors::internal {

// A tailors.reproduce/1 document, for people.
std::string ReproduceTable(const Json& document);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_REPRODUCE_TABLE_H_
