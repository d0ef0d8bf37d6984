#ifndef TAILORS_CONFIG_FIRST_RELEASE_H_
#define TAILORS_CONFIG_FIRST_RELEASE_H_

#include "tailors/config/assignment.h"

// The settings of release 0.1.0, for reading what it stored.
namespace tailors::internal {

bool IsOfTheFirstRelease(absl::string_view key);

// If `assignments` are all the settings of one of that release's results, adds the later keys that
// make its machine.
void CompleteIfOfTheFirstRelease(std::vector<Assignment>& assignments);

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_FIRST_RELEASE_H_
