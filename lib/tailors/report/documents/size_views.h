#ifndef TAILORS_REPORT_DOCUMENTS_SIZE_VIEWS_H_
#define TAILORS_REPORT_DOCUMENTS_SIZE_VIEWS_H_

#include <string>

#include "tailors/base/json.h"
#include "tailors/study/sizing.h"

namespace tailors::internal {

// A tailors.size/1 document, and the same for people.
Json DocumentOf(const SizeResult& sizes);
std::string TableOf(const SizeResult& sizes);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_SIZE_VIEWS_H_
