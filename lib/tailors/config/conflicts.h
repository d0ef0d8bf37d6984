#ifndef TAILORS_CONFIG_CONFLICTS_H_
#define TAILORS_CONFIG_CONFLICTS_H_

#include "tailors/base/status.h"
#include "tailors/config/architecture.h"

namespace tailors::internal {

// Refuses hardware whose settings are each valid, but cannot be used together.
absl::Status CheckForConflicts(const Architecture& machine);

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_CONFLICTS_H_
