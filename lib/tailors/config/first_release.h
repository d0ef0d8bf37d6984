#ifndef TAILORS_CONFIG_FIRST_RELEASE_H_
#define TAILORS_CONFIG_FIRST_RELEASE_H_

#include "tailors/config/assignment.h"

// The settings of release 0.1.0, for reading what it stored.
namespace tailors::internal {

// Whether release 0.1.0 had the setting `key`.
bool IsOfTheFirstRelease(absl::string_view key);

// Whether release 0.2.0 was the first to have it.
bool IsOfTheSecondRelease(absl::string_view key);

// A result of release 0.1.0 lacks the keys that were added later, and their defaults describe a
// different machine. If `assignments` are the settings of such a result, this adds those keys with
// the values that give release 0.1.0's behaviour.
void CompleteIfOfTheFirstRelease(std::vector<Assignment>& assignments);

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_FIRST_RELEASE_H_
