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

// Whether `action` is a read or a write of the GLB or of a PE's buffer.
bool IsSramAction(const Action& action);

// Makes the energy of kActions[action] "follow size": EnergyOf() derives it from the size of its
// buffer, until it is given a value of its own.
void FollowSize(size_t action, EnergyTable& table);
bool FollowsSize(size_t action, const EnergyTable& table);

// The energies that the model uses: `architecture.energy`, with those that follow size derived from
// the buffers' present sizes.
EnergyTable EnergyOf(const Architecture& architecture);

// Puts those energies in `architecture.energy`. Do not assign EnergyOf(architecture) to that field:
// at -O1 and -Os, GCC 12 can then drop the field's earlier values, and the energies come out as 0.
void UpdateEnergies(Architecture& architecture);

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_SRAM_H_
