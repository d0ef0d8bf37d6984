#ifndef TAILORS_MODEL_BUFFER_STATS_H_
#define TAILORS_MODEL_BUFFER_STATS_H_

#include "tailors/model/reuse.h"

namespace tailors::internal {

// How one operand fares in one buffer. The rate, the utilisation and the shares are from 0 to 1.
struct BufferStats {
  Count overbooked_tiles = 0;
  double overbooking_rate = 0;    // Of the nonempty tiles.
  double utilisation = 0;         // Of the capacity, as a mean over the nonempty tiles.
  double bumped_share = 0;        // Of the nonzeros.
  double reused_share = 1;        // The share of the rereads that the buffer serves.
  double streaming_overhead = 0;  // Refetches over what an infinite buffer would fetch.
};

BufferStats StatsOf(const Distribution& occupancies, const BufferSpec& buffer,
                    const Fetches& fetches);

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_BUFFER_STATS_H_
