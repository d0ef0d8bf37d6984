// The energies that follow from the machine: a buffer's from its size, and the arithmetic's from
// its widths.
#ifndef TAILORS_CONFIG_DERIVED_ENERGIES_H_
#define TAILORS_CONFIG_DERIVED_ENERGIES_H_

#include "tailors/config/architecture.h"

namespace tailors::internal {

// Makes the energy of kActions[action] follow its EnergySource, until it is given a value of its
// own.
void Follow(size_t action, EnergyTable& table);
bool Follows(size_t action, const EnergyTable& table);

// The energies that the model uses: `architecture.energy`, with those that follow derived anew.
EnergyTable EnergyOf(const Architecture& architecture);

// Puts the energies of EnergyOf() in `architecture.energy`. Do not assign EnergyOf(architecture) to
// that field: at -O1 and -Os, GCC 12 can then drop the field's earlier values, and the energies
// come out as 0.
void UpdateEnergies(Architecture& architecture);

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_DERIVED_ENERGIES_H_
