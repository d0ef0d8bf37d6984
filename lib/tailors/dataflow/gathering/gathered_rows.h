// The traffic of B, where the rows of one of its tiles are gathered through the GLB.
#ifndef TAILORS_DATAFLOW_GATHERING_GATHERED_ROWS_H_
#define TAILORS_DATAFLOW_GATHERING_GATHERED_ROWS_H_

#include <tuple>

#include "absl/functional/function_ref.h"
#include "tailors/model/cache_policy.h"
#include "tailors/model/keep_policy.h"
#include "tailors/model/reuse.h"

namespace tailors::internal {

// A nonempty row k of the tile. It is read once for each nonzero in column k of A.
struct GatheredRow {
  uint32_t nonzeros = 0;
  uint32_t reads = 0;
};

// The rows that a cache fetches because it had evicted them. First reads are not included.
struct Refetches {
  Count rows = 0;
  Count nonzeros = 0;
  double padding = 0;
};

struct GatherTraffic {
  // DRAM's bytes for each nonzero of B that is loaded ahead, and for each that a gather waits for.
  double BytesPerLoad() const { return Ratio(dram_b.bytes - padding, dram_b.nonzeros); }
  double BytesPerMiss() const { return BytesPerLoad() + Ratio(padding, on_demand); }

  Count occupancy = 0;  // Of the tile.
  Fetches dram_b{};
  double padding = 0;  // The part of its bytes that only fills up bursts.
  // The nonzeros of B that come from DRAM because a gather reads them, and not ahead of the stay.
  Count on_demand = 0;
  Count missed_gathers = 0;  // The gathers that wait for any of those.
  double first_b_bytes = 0;  // Of `dram_b`, without padding and what is refetched.
  Count multiplies = 0;
  Count gathers = 0;
  Count gathered_words = 0;   // The words that the gathers read from the GLB.
  double gathered_bytes = 0;  // The bytes of B that the PEs receive.
};

// How many nonzeros of each row are resident in a Tailor or a buffet.
std::vector<Count> ResidentByRow(std::span<const GatheredRow> rows, Count resident,
                                 const KeepPolicy& keep);

// Whether a tile of this `occupancy` makes a cache choose what to evict. Only then do its misses
// depend on the order of the reads.
inline bool OverflowsACache(Count occupancy, const Architecture& machine) {
  return machine.buffer == Idiom::kCache && machine.eviction != Eviction::kEveryRow &&
         occupancy > machine.capacities.glb_b;
}

// All that a GatherCounter and a cache's misses take from a machine. Machines that are equal in
// this can share their counts.
using GatherSpec =
    std::tuple<Idiom, Count, Count, Keep, CacheSpec, uint64_t, OperandStorage, Count>;
GatherSpec GatherSpecOf(const Architecture& machine);

// Counts the traffic of stays on one machine.
class GatherCounter {
 public:
  // `machine` must outlive this object.
  explicit GatherCounter(const Architecture& machine);

  // The traffic of one stay of a tile of B, which has these `rows` and the shape `tile`.
  // refetches() is called if the tile OverflowsACache().
  GatherTraffic TrafficOf(std::span<const GatheredRow> rows, Shape tile,
                          absl::FunctionRef<Refetches()> refetches) const;

 private:
  const Architecture& machine_;
  BufferSpec buffer_;
};

}  // namespace tailors::internal

#endif  // TAILORS_DATAFLOW_GATHERING_GATHERED_ROWS_H_
