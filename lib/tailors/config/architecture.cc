#include "tailors/config/architecture.h"

#include "tailors/config/sram.h"

namespace tailors::internal {

Architecture DefaultArchitecture() {
  static const Architecture machine = [] {
    Architecture buildable;
    buildable.levels = Levels::kCoupled;
    buildable.glb_multicast = true;
    for (size_t i = 0; i < kActions.size(); ++i) {
      if (IsSramAction(kActions[i])) FollowSize(i, buildable.energy);
    }
    buildable.energy = EnergyOf(buildable);
    return buildable;
  }();
  return machine;
}

}  // namespace tailors::internal
