#ifndef TAILORS_SIMULATOR_PARCEL_H_
#define TAILORS_SIMULATOR_PARCEL_H_

#include "tailors/base/numbers.h"

namespace tailors::internal {

// Some nonzeros on their way to the PEs.
struct Parcel {
  // The parcel of the nonzeros [first, last) of this one. Places beyond the end wrap around, as
  // when a tile is scanned several times.
  Parcel Part(Count first, Count last) const;

  Parcel& operator+=(const Parcel& more);

  Count nonzeros = 0;
  Count bumped = 0;  // How many of them the GLB does not hold. These come last.
  double bytes = 0;
};

}  // namespace tailors::internal

#endif  // TAILORS_SIMULATOR_PARCEL_H_
