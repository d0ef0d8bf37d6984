#ifndef TAILORS_REPORT_DOCUMENTS_VERIFY_VIEWS_H_
#define TAILORS_REPORT_DOCUMENTS_VERIFY_VIEWS_H_

#include <string>

#include "tailors/base/json.h"
#include "tailors/engine/verify.h"

namespace tailors::internal {

// A tailors.verify/1 document, and the same for people.
Json DocumentOf(const VerifyResult& verdict);
std::string TableOf(const VerifyResult& verdict);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_VERIFY_VIEWS_H_
