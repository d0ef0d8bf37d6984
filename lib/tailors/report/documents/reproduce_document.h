#ifndef TAILORS_REPORT_DOCUMENTS_REPRODUCE_DOCUMENT_H_
#define TAILORS_REPORT_DOCUMENTS_REPRODUCE_DOCUMENT_H_

#include "tailors/report/documents/document.h"
#include "tailors/study/paper/claims.h"

namespace tailors::internal {

// A tailors.reproduce/1 document, and an element of its `matrices`.
Json DocumentOf(const Reproduction& reproduction);
Json DocumentOf(const MatrixStudy& matrix);

// Such a document of this or any earlier release.
absl::StatusOr<Reproduction> ReadReproduceDocument(const Json& document,
                                                   Missing missing = Missing::kRefuse);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_REPRODUCE_DOCUMENT_H_
