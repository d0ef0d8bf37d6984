#include "tailors/config/architecture.h"

#include "tailors/config/derived_energies.h"
#include "tailors/config/storage.h"

namespace tailors::internal {

Count Architecture::OutputCapacity() const {
  if (glb_outputs != kAThirdOfTheGlb) return glb_outputs;
  const StorageFormats formats = StorageOf(*this);
  return CeilDiv(formats.BufferBits(capacities.glb_a, capacities.glb_b),
                 2 * formats.z.buffered_bits());
}

Architecture DefaultArchitecture() {
  static const Architecture machine = [] {
    Architecture buildable;
    buildable.levels = Levels::kCoupled;
    buildable.glb_multicast = true;
    buildable.schedule = Schedule::kGangs;
    buildable.glb_outputs = Architecture::kAThirdOfTheGlb;
    for (size_t i = 0; i < kActions.size(); ++i) {
      if (kActions[i].source != EnergySource::kFixed) Follow(i, buildable.energy);
    }
    UpdateEnergies(buildable);
    return buildable;
  }();
  return machine;
}

}  // namespace tailors::internal
