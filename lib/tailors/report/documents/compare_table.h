#ifndef TAILORS_REPORT_DOCUMENTS_COMPARE_TABLE_H_
#define TAILORS_REPORT_DOCUMENTS_COMPARE_TABLE_H_

#include <string>

#include "tailors/report/comparison/comparison.h"

namespace tailors::internal {

// A line for each design, and then what qualifies those lines.
std::string TableOf(const Comparison& comparison);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_COMPARE_TABLE_H_
