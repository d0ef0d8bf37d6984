#ifndef TAILORS_REPORT_DOCUMENTS_RUN_DOCUMENT_H_
#define TAILORS_REPORT_DOCUMENTS_RUN_DOCUMENT_H_

#include "tailors/engine/result.h"
#include "tailors/report/documents/document.h"
#include "tailors/study/demo.h"

namespace tailors::internal {

Json DocumentOf(const RunResult& run);    // tailors.run/1
Json DocumentOf(const DemoResult& demo);  // tailors.demo/1

// A tailors.run/1 document of this or any earlier release, without its `timing`.
absl::StatusOr<RunResult> ReadRunDocument(const Json& document, Missing missing = Missing::kRefuse);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_RUN_DOCUMENT_H_
