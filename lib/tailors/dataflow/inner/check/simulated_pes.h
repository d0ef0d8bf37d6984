#ifndef TAILORS_DATAFLOW_INNER_CHECK_SIMULATED_PES_H_
#define TAILORS_DATAFLOW_INNER_CHECK_SIMULATED_PES_H_

#include "absl/functional/function_ref.h"
#include "tailors/dataflow/inner/check/simulated_tiles.h"
#include "tailors/simulator/channel.h"

namespace tailors::internal::inner {

// The buffers of both operands at one level.
struct Level {
  using Meet = absl::FunctionRef<void(const Tile& stationary, const Tile& moving)>;

  // Passes a moving tile of `size` nonzeros by the stationary tile, whose stay must have begun and
  // whose row groups end at `group_ends`. Calls `meet` on the nonzeros that each scan of the two
  // buffers delivers.
  absl::Status Pass(Count size, const Channel::Parent& parent, const std::vector<Count>& group_ends,
                    Meet meet);

  Channel stationary;
  Channel moving;
  Moving mode;
};

// The PEs of the count simulator. It has no clock, so one pair of buffers stands for each PE in
// turn.
class SimulatedPes {
 public:
  // A GLB tile. `tile` gives its layout, but the PEs must get its nonzeros through `read`.
  struct Served {
    const StoredTile& tile;
    Channel::Parent read;
  };

  using Meet = absl::FunctionRef<void(Count m0, Count n0, const Tile& a, const Tile& b)>;

  explicit SimulatedPes(const Architecture& architecture);

  // Walks the PE tiles of one pair of GLB tiles.
  absl::Status RunPair(const Served& a, const Served& b, Meet meet);

  Count fills_of_a() const { return level_.stationary.fills(); }
  Count fills_of_b() const { return level_.moving.fills(); }

 private:
  using Ranges = std::map<Count, StoredTile::Range>;

  absl::Status RunStay(Count m0, const std::vector<Count>& row_ends, const Served& b,
                       const Ranges& b_tiles, Meet meet);

  Level level_;
  Count band_rows_;  // How many rows of A's tiles share one read of B.
  // What the band's first PE has read of B's current slab. The other PEs get it by multicast.
  Tile multicast_;
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_CHECK_SIMULATED_PES_H_
