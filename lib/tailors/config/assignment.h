#ifndef TAILORS_CONFIG_ASSIGNMENT_H_
#define TAILORS_CONFIG_ASSIGNMENT_H_

#include <span>
#include <string>
#include <vector>

#include "tailors/config/settings.h"

namespace tailors::internal {

// A value that the user gave to a setting.
struct Assignment {
  // From "KEY=VALUE".
  static absl::StatusOr<Assignment> Parse(absl::string_view text);

  std::string key;
  std::string value;
};

// Those of an object, whose keys may be dotted or nested.
absl::StatusOr<std::vector<Assignment>> AssignmentsOf(const Json& object);

// Whether the key sets a part of what another does, as "glb.capacity.a" does.
bool IsPart(const Assignment& assignment);

// Whether it sizes a buffer in bytes, and so sets its capacities.
bool IsSize(const Assignment& assignment);

// `key` in the letter case of the table of settings, if it is there.
std::string KeyAsListed(absl::string_view key);

// Whether `settings` has the value. A key that sets several parts is in force if any of them is.
bool IsInForce(const Assignment& assignment, const Settings& settings);

// Applies them in order, except that a part wins over its whole wherever it stands. So does a
// capacity over a size in bytes, and a value over an order to derive it, unless deriving gives that
// value.
absl::Status Assign(std::span<const Assignment> assignments, Settings& settings);

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_ASSIGNMENT_H_
