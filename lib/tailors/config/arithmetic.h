// What the PEs' multipliers, adders and comparators cost in energy and area, by their widths.
#ifndef TAILORS_CONFIG_ARITHMETIC_H_
#define TAILORS_CONFIG_ARITHMETIC_H_

#include "tailors/config/architecture.h"

namespace tailors::internal {

struct Arithmetic {
  double area_mm2() const { return ToFourDigits(multiplier_area_mm2 + adder_area_mm2); }

  double multiply_pj = 0;
  double add_pj = 0;
  double compare_pj = 0;
  // Each PE has one multiplier and one adder. These are of all the PEs together.
  double multiplier_area_mm2 = 0;
  double adder_area_mm2 = 0;
};

Arithmetic ArithmeticOf(const Architecture& machine);

// The parts of a chip that neither this area nor that of config/sram.h includes.
inline constexpr const char* kLeftOutOfTheArea =
    "intersection, merging, control, the network, the DRAM interface and any uncharged cache tags";

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_ARITHMETIC_H_
