#include "tailors/config/derived_energies.h"

#include "tailors/config/arithmetic.h"
#include "tailors/config/sram.h"

namespace tailors::internal {

void Follow(size_t action, EnergyTable& table) {
  table.by_size[action] = table.*kActions[action].picojoules;
}

bool Follows(size_t action, const EnergyTable& table) {
  return table.by_size[action] == table.*kActions[action].picojoules;
}

void UpdateEnergies(Architecture& architecture) {
  const Srams srams = SramsOf(architecture);
  const Arithmetic arithmetic = ArithmeticOf(architecture);
  const EnergyTable derived = {.glb_read = srams.glb.read_pj,
                               .glb_write = srams.glb.write_pj,
                               .pe_read = srams.pe.read_pj,
                               .pe_write = srams.pe.write_pj,
                               .multiply = arithmetic.multiply_pj,
                               .add = arithmetic.add_pj,
                               .compare = arithmetic.compare_pj};
  EnergyTable& table = architecture.energy;
  for (size_t i = 0; i < kActions.size(); ++i) {
    if (!Follows(i, table)) continue;
    table.*kActions[i].picojoules = derived.*kActions[i].picojoules;
    Follow(i, table);
  }
}

EnergyTable EnergyOf(const Architecture& architecture) {
  Architecture updated = architecture;
  UpdateEnergies(updated);
  return updated.energy;
}

}  // namespace tailors::internal
