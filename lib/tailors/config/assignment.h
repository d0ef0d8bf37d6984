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

// The assignments in a JSON object, whose keys may be dotted or nested.
absl::StatusOr<std::vector<Assignment>> AssignmentsOf(const Json& object);

// Whether one of the assignments is for `key`, as the table of settings spells it.
bool HasKey(std::span<const Assignment> assignments, absl::string_view key);

// Whether the key is a more specific form of another, as `glb.capacity.a` is of `glb.capacity`.
bool IsPart(const Assignment& assignment);

// See Setting::IsSize().
bool IsSize(const Assignment& assignment);

// Fails if the key is unknown, or the value is wrong whatever the other settings are.
absl::Status CheckValue(const Assignment& assignment);

// `key` in the letter case of the table of settings, if it is there.
std::string KeyAsListed(absl::string_view key);

// Whether `settings` has the assigned value. A key that sets several more specific ones is in force
// if any of those has the value.
bool IsInForce(const Assignment& assignment, const Settings& settings);

// Applies the assignments, and derives what follows from them. Of two for one key, the later wins.
// Otherwise their order does not matter:
//
// - The more specific setting wins: `glb.capacity.a` over `glb.capacity`, `glb.capacity` over
//   `glb.size`, and an energy over `energy.by_size`.
// - But a setting stays derived if it is given together with its source, and has just the value
//   that would be derived from that source. A result lists both, so its settings make the same
//   machine again.
absl::Status Assign(std::span<const Assignment> assignments, Settings& settings);

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_ASSIGNMENT_H_
