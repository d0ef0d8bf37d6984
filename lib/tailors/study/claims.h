#ifndef TAILORS_STUDY_CLAIMS_H_
#define TAILORS_STUDY_CLAIMS_H_

#include "tailors/base/json.h"

namespace tailors::internal {

// Sums up results of ReproduceOne(), of which there must be one at least, and sets the paper's
// claims beside them: `summary` in tailors.reproduce/1.
Json SummariseReproduction(const Json& matrices);

}  // namespace tailors::internal

#endif  // TAILORS_STUDY_CLAIMS_H_
