#ifndef TAILORS_CONFIG_CONFLICTS_H_
#define TAILORS_CONFIG_CONFLICTS_H_

#include "tailors/base/status.h"
#include "tailors/config/architecture.h"

namespace tailors::internal {

// Refuses hardware whose settings are each valid, but cannot be used together.
absl::Status CheckForConflicts(const Architecture& machine);

// Refuses to store an operand as dense unless it is full, which is to say that it has no zeros.
absl::Status CheckDenseOperands(const Architecture& machine, bool a_is_full, bool b_is_full);

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_CONFLICTS_H_
