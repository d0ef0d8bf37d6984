#include "tailors/simulator/parcel.h"

#include <algorithm>

namespace tailors::internal {

Parcel Parcel::Part(Count first, Count last) const {
  if (first == last) return {};
  const auto bumped_before = [&](Count place) {
    const Count resident = nonzeros - bumped;
    return place / nonzeros * bumped + std::max(place % nonzeros, resident) - resident;
  };
  return {last - first, bumped_before(last) - bumped_before(first),
          bytes * Ratio(last - first, nonzeros)};
}

Parcel& Parcel::operator+=(const Parcel& more) {
  nonzeros += more.nonzeros;
  bumped += more.bumped;
  bytes += more.bytes;
  return *this;
}

}  // namespace tailors::internal
