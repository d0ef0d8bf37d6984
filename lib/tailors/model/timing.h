#ifndef TAILORS_MODEL_TIMING_H_
#define TAILORS_MODEL_TIMING_H_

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

// Under skip-ahead, `trace` must have its intersections.
Timing CountCycles(const WorkloadFacts& workload, const TilingTrace& trace, const Traffic& traffic,
                   const Architecture& architecture);

// The intersection work: the trace's under skip-ahead, and one step a multiply otherwise.
struct Steps {
  Count steps = 0;
  Count row_pairs = 0;
};
Steps StepsOf(const WorkloadFacts& workload, const TilingTrace& trace,
              const Architecture& architecture);

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_TIMING_H_
