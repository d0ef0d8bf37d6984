#ifndef TAILORS_MODEL_TIMING_H_
#define TAILORS_MODEL_TIMING_H_

#include <optional>

#include "tailors/model/traffic.h"

namespace tailors::internal {

// All in cycles, but for `imbalance`.
struct Timing {
  double dram = 0;  // Stalls included, as in `glb`.
  double glb = 0;
  double compute = 0;
  double dram_stall = 0;
  double glb_stall = 0;
  double imbalance = 1;  // Compute cycles over those of evenly loaded PEs.
  double total = 0;
  const char* bottleneck = "dram";
};

// What a dataflow's PEs do in all, besides the multiplies and adds.
struct PeWork {
  Count steps = 0;          // Of intersection; each takes a PE a cycle.
  double buffer_reads = 0;  // In words of a PE's buffer.
};

// What a dataflow's schedule makes of the time, where parts of the run wait for each other.
struct ScheduledCycles {
  double compute = 0;
  double total = 0;  // Without stalls.
};

// DRAM, the GLB and evenly loaded PEs work side by side, and the slowest sets the time. A
// `schedule` can only make it longer.
Timing TimeOf(const Traffic& traffic, Count steps, const std::optional<ScheduledCycles>& schedule,
              const Architecture& architecture);

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_TIMING_H_
