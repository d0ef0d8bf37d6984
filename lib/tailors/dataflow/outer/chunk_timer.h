#ifndef TAILORS_DATAFLOW_OUTER_CHUNK_TIMER_H_
#define TAILORS_DATAFLOW_OUTER_CHUNK_TIMER_H_

#include <span>

#include "tailors/dataflow/gathering/row_timer.h"

namespace tailors::internal::outer {

// What one batch of a phase that multiplies asks of the machine. Times are in cycles.
struct ChunkedBatch {
  double steps = 0;
  double a_nonzeros = 0;
  double fetched = 0;  // The nonzeros of B and the partial outputs that come from DRAM.
  // The share of its chunks that fetch any nonzeros of A, and the share that have any of `fetched`.
  double with_a = 1;
  double with_misses = 1;
  double a_bytes = 0;
  double fetched_bytes = 0;
  double port_bytes = 0;  // All that the PEs read through the GLB's port, except A.
  double outputs = 0;     // DRAM's time for its outputs.
  double output_noise = 0;
};

// Both functions below time a phase whose steps are cut into chunks (rules.h), on its part of the
// machine. DRAM may fall `output_room_cycles` behind the outputs.

// Follows each chunk through the machine's queues.
TimedRows FollowChunks(std::span<const ChunkedBatch> batches, double output_room_cycles,
                       const Architecture& machine);

// Treats the work as a steady flow, with one formula for each batch. That is quick, but suits only
// a phase that is much longer than its round trips.
TimedRows TimeAsAFluid(std::span<const ChunkedBatch> batches, double output_room_cycles,
                       const Architecture& machine);

}  // namespace tailors::internal::outer

#endif  // TAILORS_DATAFLOW_OUTER_CHUNK_TIMER_H_
