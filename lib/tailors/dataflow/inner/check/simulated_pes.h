#ifndef TAILORS_DATAFLOW_INNER_CHECK_SIMULATED_PES_H_
#define TAILORS_DATAFLOW_INNER_CHECK_SIMULATED_PES_H_

#include "absl/functional/function_ref.h"
#include "tailors/dataflow/inner/check/simulated_tiles.h"
#include "tailors/simulator/channel.h"

namespace tailors::internal::inner {

// One level's pair of buffers.
struct Level {
  using Meet = absl::FunctionRef<void(const Tile& stationary, const Tile& moving)>;

  // Passes a moving tile of `size` nonzeros by the stationary one, whose stay has begun and whose
  // row groups end at `group_ends`. Calls `meet` on the parts that the buffers give.
  absl::Status Pass(Count size, const Channel::Parent& parent, const std::vector<Count>& group_ends,
                    Meet meet);

  Channel stationary;
  Channel moving;
  Moving mode;
};

// The PEs' buffers. With no clock, one pair of them stands for each PE in turn.
class SimulatedPes {
 public:
  // A GLB tile, and the only way to its data.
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
  Count band_rows_;  // Those that share a read of B.
  Tile multicast_;   // What the band's first PE has read of B's slab, and the others get with it.
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_CHECK_SIMULATED_PES_H_
