// The traffic of B, where the rows of one of its tiles are gathered through the GLB.
#ifndef TAILORS_DATAFLOW_GATHERING_GATHERED_ROWS_H_
#define TAILORS_DATAFLOW_GATHERING_GATHERED_ROWS_H_

#include "absl/functional/function_ref.h"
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
};

struct GatherTraffic {
  Fetches dram_b;
  // The nonzeros of B that come from DRAM because a gather reads them, and not ahead of the stay.
  Count on_demand = 0;
  Count missed_gathers = 0;  // The gathers that wait for any of those.
  double first_b_bytes = 0;  // Of `dram_b`, without what is refetched.
  Count multiplies = 0;
  Count gathers = 0;
  Count gathered_words = 0;   // Of the GLB.
  double gathered_bytes = 0;  // The bytes of B that the PEs receive.
};

// How many nonzeros of each row are resident in a Tailor or a buffet.
std::vector<Count> ResidentByRow(std::span<const GatheredRow> rows, Count resident,
                                 const KeepPolicy& keep);

// For one stay of a tile that spans `tile`, in `buffer`. Its columns count only under a bitmap.
// refetches() is called if the tile overflows a cache.
GatherTraffic TrafficOfGathers(std::span<const GatheredRow> rows, Shape tile,
                               const BufferSpec& buffer, const KeepPolicy& keep,
                               absl::FunctionRef<Refetches()> refetches);

}  // namespace tailors::internal

#endif  // TAILORS_DATAFLOW_GATHERING_GATHERED_ROWS_H_
