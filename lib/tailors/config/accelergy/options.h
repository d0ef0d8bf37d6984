#ifndef TAILORS_CONFIG_ACCELERGY_OPTIONS_H_
#define TAILORS_CONFIG_ACCELERGY_OPTIONS_H_

#include <array>
#include <string>

#include "tailors/base/json.h"
#include "tailors/base/numbers.h"
#include "tailors/config/accelergy/components.h"

namespace tailors::internal {

// What the user says about an energy reference table.
struct AccelergyOptions {
  // From an architecture file's "accelergy". `table` there is relative to `folder`.
  static absl::StatusOr<AccelergyOptions> FromJson(const Json& json, const std::string& folder);

  // `part` is one of kPartNames, or "pe_buffer" for both operands.
  absl::Status Map(absl::string_view part, absl::string_view component);
  absl::Status SetBits(absl::string_view part, absl::string_view word_bits);

  // Takes whatever `other` gives in place of its own.
  void Override(const AccelergyOptions& other);

  friend bool operator==(const AccelergyOptions&, const AccelergyOptions&) = default;

  std::string table;                                      // Its path.
  std::array<std::string, kPartNames.size()> components;  // Empty: guessed.
  std::array<Count, kPartNames.size()> bits{};            // Of a memory's word. 0: as the model's.
};

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_ACCELERGY_OPTIONS_H_
