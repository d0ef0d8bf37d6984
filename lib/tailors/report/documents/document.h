#ifndef TAILORS_REPORT_DOCUMENTS_DOCUMENT_H_
#define TAILORS_REPORT_DOCUMENTS_DOCUMENT_H_

#include "tailors/base/json.h"

namespace tailors::internal {

// The keys that every document begins with. `schema` is such as "tailors.run/1".
Json NewDocument(const char* schema);

// What the reader of a stored document does about a key that is not there.
enum class Missing { kRefuse, kKeepDefault };

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_DOCUMENT_H_
