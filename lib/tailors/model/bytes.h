#ifndef TAILORS_MODEL_BYTES_H_
#define TAILORS_MODEL_BYTES_H_

#include "tailors/config/architecture.h"

namespace tailors::internal {

inline constexpr Count kFiberBytes = 8;
inline constexpr Count kSpillBytes = 2 * kOutputBytes;  // Written out and read back.

inline double OperandBytes(Count nonzeros, Count fibers) {
  return static_cast<double>(nonzeros) * kNonzeroBytes + static_cast<double>(fibers) * kFiberBytes;
}

// The bytes of `fills` nonzeros of a tile, each at the tile's mean.
inline double FillBytes(double fills, Count occupancy, Count fibers) {
  return fills * OperandBytes(occupancy, fibers) / static_cast<double>(occupancy);
}

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_BYTES_H_
