#include "tailors/model/buffer_stats.h"

namespace tailors::internal {

BufferStats StatsOf(const Distribution& occupancies, const BufferSpec& buffer,
                    const Fetches& fetches) {
  const Count overbooked = occupancies.TilesAbove(buffer.capacity);
  const Count beyond_capacity =
      occupancies.NonzerosAbove(buffer.capacity) - overbooked * buffer.capacity;
  return {.overbooked_tiles = overbooked,
          .overbooking_rate = Ratio(overbooked, occupancies.tiles()),
          .utilisation = Ratio(occupancies.nonzeros() - beyond_capacity,
                               Wide{occupancies.tiles()} * buffer.capacity),
          .bumped_share = Ratio(beyond_capacity + overbooked * buffer.fifo, occupancies.nonzeros()),
          .reused_share = 1 - Ratio(fetches.refetched, fetches.rereads),
          .streaming_overhead = Ratio(fetches.refetched, fetches.nonzeros - fetches.refetched)};
}

}  // namespace tailors::internal
