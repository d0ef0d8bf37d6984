#ifndef TAILORS_CONFIG_SRAM_H_
#define TAILORS_CONFIG_SRAM_H_

#include "tailors/config/architecture.h"

// What a machine's buffers cost in energy and area, by their sizes.
namespace tailors::internal {

struct Sram {
  Count bytes = 0;
  double read_pj = 0;  // For one word: see EnergyTable::kGlbWordBytes and kPeWordBytes.
  double write_pj = 0;
  double area_mm2 = 0;
  bool extrapolated = false;  // The size is beyond those that CACTI was run for.
};

struct Srams {
  Sram glb;
  Sram pe;  // Bytes and area are of all the PEs' buffers together.
};

Srams SramsOf(const Architecture& architecture);

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_SRAM_H_
