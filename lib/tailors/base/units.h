// Numbers with their usual units, such as 128GB/s, 200 MHz and 640pJ.
#ifndef TAILORS_BASE_UNITS_H_
#define TAILORS_BASE_UNITS_H_

#include <optional>
#include <span>

#include "absl/strings/string_view.h"

namespace tailors::internal {

// One way to write a unit. It is `factor` × 10^`exponent` of the quantity's own unit.
struct Unit {
  const char* name;
  int exponent = 0;
  double factor = 1;
};

// Something that is measured, such as a frequency. A bare number is in its own unit.
struct Quantity {
  std::span<const Unit> units;
  const char* example = "";  // For a message.
};

extern const Quantity kInGigahertz;
extern const Quantity kInPicojoules;
extern const Quantity kInCycles;
extern const Quantity kInBytesPerCycle;
extern const Quantity kInBytesPerSecond;  // GB is 10⁹ B, and GiB 2³⁰. Gb is 10⁹ bits.

// The number in the quantity's own unit. A unit that matches in its letter case wins, so Gb/s and
// GB/s differ. Failing that, any letter case is accepted.
std::optional<double> ParseQuantity(absl::string_view text, const Quantity& quantity);

}  // namespace tailors::internal

#endif  // TAILORS_BASE_UNITS_H_
