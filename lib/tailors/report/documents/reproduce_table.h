#ifndef TAILORS_REPORT_DOCUMENTS_REPRODUCE_TABLE_H_
#define TAILORS_REPORT_DOCUMENTS_REPRODUCE_TABLE_H_

#include <string>

#include "tailors/study/paper/claims.h"

namespace tailors::internal {

// The paper's evaluation, for people.
std::string TableOf(const Reproduction& reproduction);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_REPRODUCE_TABLE_H_
