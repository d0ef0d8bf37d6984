#ifndef TAILORS_MODEL_EVALUATE_H_
#define TAILORS_MODEL_EVALUATE_H_

#include "tailors/model/energy.h"

namespace tailors::internal {

// How one operand fares in one buffer. All but the last are shares from 0 to 1.
struct BufferStats {
  Count overbooked_tiles = 0;
  double overbooking_rate = 0;    // Of the nonempty tiles.
  double utilisation = 0;         // Of the capacity, as a mean over the nonempty tiles.
  double bumped_share = 0;        // Of the nonzeros.
  double reused_share = 1;        // Of the rereads: those that the buffer serves.
  double streaming_overhead = 0;  // Refetches over what an infinite buffer would fetch.
};

BufferStats StatsOf(const Distribution& occupancies, const BufferSpec& buffer,
                    const Fetches& fetches);

// What no tiling of the workload can beat.
struct LowerBound {
  double dram_bytes = 0;
  double cycles = 0;
};

struct Evaluation {
  Traffic traffic;
  Timing timing;
  ActionCounts actions{};
  double energy_pj = 0;
  double dram_bytes = 0;  // Those that the accounting counts, as in the bound.
  LowerBound bound;
};

// The model: a pure function of a trace and an architecture. Fails if the architecture needs
// intersections that the trace lacks, or if a count is beyond 63 bits.
absl::StatusOr<Evaluation> Evaluate(const WorkloadFacts& workload, const TilingTrace& trace,
                                    const Architecture& architecture);

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_EVALUATE_H_
