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
  // Reads the "accelergy" section of an architecture file. A path in its `table` is relative to
  // `folder`.
  static absl::StatusOr<AccelergyOptions> FromJson(const Json& json, const std::string& folder);

  // Map() says which of the table's components stands for `part`, and SetBits() how wide its words
  // are. `part` is one of kPartNames, or "pe_buffer" for both operands' buffers.
  absl::Status Map(absl::string_view part, absl::string_view component);
  absl::Status SetBits(absl::string_view part, absl::string_view word_bits);

  // Replaces each option that `other` gives.
  void Override(const AccelergyOptions& other);

  friend bool operator==(const AccelergyOptions&, const AccelergyOptions&) = default;

  std::string table;  // The table's path.
  // For each MachinePart, the name of its component in the table. If empty, the component is
  // guessed.
  std::array<std::string, kPartNames.size()> components;
  // For each MachinePart that is a memory, the bits in a word of the table's component. If 0, the
  // word is taken to be as wide as the model's.
  std::array<Count, kPartNames.size()> bits{};
};

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_ACCELERGY_OPTIONS_H_
