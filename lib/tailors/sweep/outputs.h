#ifndef TAILORS_SWEEP_OUTPUTS_H_
#define TAILORS_SWEEP_OUTPUTS_H_

#include <string>

#include "tailors/base/status.h"
#include "tailors/sweep/plan.h"

namespace tailors::internal {

// Fails if a sweep would overwrite a file in `folder` that no sweep wrote. It reads only the first
// bytes of each file. Running, submitting and merging each call it, since a program may do any of
// them alone. Preparing calls it too, so that a dry run finds the fault.
absl::Status CheckOutputsAreOurs(const std::string& folder, SweepKind kind);

// Removes the files that only another kind of sweep writes, such as the compare.json of an earlier
// comparison. They are stale once this sweep has replaced the other results in `folder`.
absl::Status RemoveOutputsOfOtherKinds(const std::string& folder, SweepKind kind);

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_OUTPUTS_H_
