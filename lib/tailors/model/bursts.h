// DRAM moves whole bursts. A stream fills them all, but a scattered read leaves the end of its last
// burst unused. That is its *padding*. Each such read is taken to begin where a burst does.
#ifndef TAILORS_MODEL_BURSTS_H_
#define TAILORS_MODEL_BURSTS_H_

#include <cmath>

#include "tailors/base/numbers.h"

namespace tailors::internal {

inline double PaddingOfRead(double bytes, Count burst_bytes) {
  // With bursts of one byte, bits are still summed, and rounded up to bytes once.
  if (burst_bytes == 1) return 0;
  const auto burst = static_cast<double>(burst_bytes);
  return std::ceil(bytes / burst) * burst - bytes;
}

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_BURSTS_H_
