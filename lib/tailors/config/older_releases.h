// The settings of releases 0.1.0 and 0.2.0, for reading what they stored.
#ifndef TAILORS_CONFIG_OLDER_RELEASES_H_
#define TAILORS_CONFIG_OLDER_RELEASES_H_

#include <span>

#include "tailors/config/assignment.h"

namespace tailors::internal {

// Whether release 0.1.0 had the setting `key`.
bool IsOfTheFirstRelease(absl::string_view key);

// The keys that release 0.2.0 added, in the order of their CSV columns.
std::span<const char* const> KeysOfTheSecondRelease();

// A result of an older release lacks the keys that were added later, and their defaults may
// describe a different machine. If `assignments` are the settings of such a result, this adds those
// keys with the values that give that release's behaviour.
void CompleteIfOfAnOlderRelease(std::vector<Assignment>& assignments);

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_OLDER_RELEASES_H_
