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

// Whether the key is a more specific form of another, as `glb.capacity.a` is of `glb.capacity`.
bool IsPart(const Assignment& assignment);

// Whether the key sizes a buffer in bytes, and so sets the buffer's capacities.
bool IsSize(const Assignment& assignment);

// `key` in the letter case of the table of settings, if it is there.
std::string KeyAsListed(absl::string_view key);

// Whether `settings` has the assigned value. A key that sets several more specific ones is in force
// if any of those has the value.
bool IsInForce(const Assignment& assignment, const Settings& settings);

// Applies the assignments in order, with two exceptions that hold in whatever order they are given:
//
// - The more specific setting wins: `glb.capacity.a` over `glb.capacity`, and `glb.capacity` over
//   `glb.size`.
// - An energy that is given as a number wins over `energy.by_size`. But if the buffer's size gives
//   that very number, the energy goes on following the size.
absl::Status Assign(std::span<const Assignment> assignments, Settings& settings);

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_ASSIGNMENT_H_
