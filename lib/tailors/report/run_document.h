#ifndef TAILORS_REPORT_RUN_DOCUMENT_H_
#define TAILORS_REPORT_RUN_DOCUMENT_H_

#include "tailors/base/json.h"
#include "tailors/model/evaluate.h"
#include "tailors/model/settings.h"

namespace tailors::internal {

// The keys that every document begins with. `schema` is such as "tailors.run/1".
Json NewDocument(const char* schema);

// Evaluates each variant of `trace` under `settings`: a tailors.run/1 document, without `timing`.
absl::StatusOr<Json> Replay(const Trace& trace, const Settings& settings);

// Quantiles and a histogram.
Json OccupancyJson(const Distribution& occupancies);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_RUN_DOCUMENT_H_
