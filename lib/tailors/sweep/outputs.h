#ifndef TAILORS_SWEEP_OUTPUTS_H_
#define TAILORS_SWEEP_OUTPUTS_H_

#include <string>

#include "tailors/base/status.h"
#include "tailors/sweep/plan.h"

namespace tailors::internal {

// Fails if `folder` has a file that a sweep would replace, and that no sweep wrote. It reads
// only the first bytes of each. Running, submitting and merging each call it, since a program may
// do any of them alone; preparing does too, so that a dry run finds the fault.
absl::Status CheckOutputsAreOurs(const std::string& folder, SweepKind kind);

// Removes what an earlier sweep of another kind wrote in `folder`, once other results have replaced
// its own.
absl::Status RemoveOutputsOfOtherKinds(const std::string& folder, SweepKind kind);

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_OUTPUTS_H_
