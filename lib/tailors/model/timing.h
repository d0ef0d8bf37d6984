#ifndef TAILORS_MODEL_TIMING_H_
#define TAILORS_MODEL_TIMING_H_

#include <optional>

#include "tailors/model/traffic.h"

namespace tailors::internal {

// What schedule=gangs finds, beside the cycles.
struct GangFigures {
  bool strips = false;
  Count gangs = 0;
  Count measured = 0;
  bool for_other_pes = false;  // They were measured for another number of PEs.
  double half_width = 0;       // Of the cycles' 95% interval.
  double dram_waits =
      0;  // Round trips before a pair of GLB tiles can begin, and before a gang can.
  double glb_waits = 0;
  double copied_bytes = 0;  // Of A, written into further PEs.
};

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
  std::optional<GangFigures> gangs{};
};

// What a dataflow's PEs do in all, besides the multiplies and adds.
struct PeWork {
  Count steps = 0;          // Of intersection; each takes a PE a cycle.
  double buffer_reads = 0;  // In words of a PE's buffer.
  double copied_bytes = 0;  // Written into the PEs' buffers, beyond what the nest gives them.
};

// What a dataflow's schedule makes of the time, where parts of the run wait for each other.
struct ScheduledCycles {
  double compute = 0;
  double total = 0;  // Stalls are in it only with `gangs`.
  std::optional<GangFigures> gangs{};
};

// DRAM, the GLB and evenly loaded PEs work side by side, and the slowest sets the time. A
// `schedule` can only make it longer.
Timing TimeOf(const Traffic& traffic, Count steps, const std::optional<ScheduledCycles>& schedule,
              const Architecture& architecture);

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_TIMING_H_
