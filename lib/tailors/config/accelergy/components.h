#ifndef TAILORS_CONFIG_ACCELERGY_COMPONENTS_H_
#define TAILORS_CONFIG_ACCELERGY_COMPONENTS_H_

#include <array>
#include <string>

#include "tailors/config/accelergy/table_file.h"

namespace tailors::internal {

// The parts of the model that a table's components can stand for.
enum class MachinePart { kDram, kGlb, kBufferA, kBufferB, kMultiplier, kAdder, kIntersection };
inline constexpr std::array kPartNames = {"dram",       "glb",   "pe_buffer.a", "pe_buffer.b",
                                          "multiplier", "adder", "intersection"};

// For each MachinePart, a component of the table, or null.
using PartComponents = std::array<const Ert::Component*, kPartNames.size()>;

// Finds the table's component for each MachinePart. `chosen` has the user's choices: a component's
// full name, the last of its dotted parts, or "none". Where `chosen` is empty, the component is
// guessed from the names in the table. Fails if several fit equally well.
absl::StatusOr<PartComponents> MatchComponents(
    const Ert& table, const std::array<std::string, kPartNames.size()>& chosen);

// Whether a multiplier of this name also adds.
bool IsMultiplyAccumulate(absl::string_view name);

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_ACCELERGY_COMPONENTS_H_
