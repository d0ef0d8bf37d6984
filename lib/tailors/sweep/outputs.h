#ifndef TAILORS_SWEEP_OUTPUTS_H_
#define TAILORS_SWEEP_OUTPUTS_H_

#include <string>

#include "tailors/base/status.h"

namespace tailors::internal {

// Fails if `folder` has a file that a sweep would replace, and that no sweep wrote.
absl::Status CheckOutputsAreOurs(const std::string& folder);

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_OUTPUTS_H_
