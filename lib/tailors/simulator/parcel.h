#ifndef TAILORS_SIMULATOR_PARCEL_H_
#define TAILORS_SIMULATOR_PARCEL_H_

#include "tailors/base/numbers.h"

namespace tailors::internal {

// Some nonzeros on their way to the PEs.
struct Parcel {
  // Its nonzeros from `first` to `last`, if it is repeated without end.
  Parcel Part(Count first, Count last) const;

  Parcel& operator+=(const Parcel& more);

  Count nonzeros = 0;
  Count bumped = 0;  // The last of them, which the GLB does not hold.
  double bytes = 0;
};

}  // namespace tailors::internal

#endif  // TAILORS_SIMULATOR_PARCEL_H_
