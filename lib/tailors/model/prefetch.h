#ifndef TAILORS_MODEL_PREFETCH_H_
#define TAILORS_MODEL_PREFETCH_H_

#include <algorithm>

namespace tailors::internal {

// The fetch of the GLB's next tiles, which DRAM begins whenever the present ones leave it idle. All
// times are in cycles.
struct Prefetch {
  // The part that is done early, if the present tiles leave DRAM `idle` for so long.
  double Early(double idle) const { return std::min(idle, with_room); }

  // What is left of the round trip for the last of it, when the present tiles are done. It was
  // asked for so long `before` that, if there was time and room.
  double Wait(double before, double idle, double latency) const {
    if (needed == 0) return 0;
    return Early(idle) < needed ? latency : std::clamp(latency - before, 0.0, latency);
  }

  double needed = 0;     // DRAM's time for the resident parts of the next tiles.
  double with_room = 0;  // The part of that for which the GLB has room beside the present ones.
};

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_PREFETCH_H_
