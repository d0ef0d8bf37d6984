#ifndef TAILORS_DATAFLOW_INNER_TIME_GANG_LOADS_H_
#define TAILORS_DATAFLOW_INNER_TIME_GANG_LOADS_H_

#include <map>

#include "tailors/dataflow/inner/counts.h"
#include "tailors/dataflow/inner/time/gang_time.h"
#include "tailors/dataflow/inner/traffic/coupled_glb.h"
#include "tailors/model/keep_policy.h"

namespace tailors::internal::inner {

// Puts measured gangs into buffers of given capacities: it finds what is bumped at each level, and
// what each transfer then costs. Each thread needs its own.
class GangLoader {
 public:
  // An output costs DRAM `output_scale` times its bytes. Both references must outlive it.
  GangLoader(const TilingTrace& trace, const Architecture& architecture, double output_scale);

  // Only the holdings in `part`, and the columns that they meet. It points into `gang`.
  GangLoad LoadOf(const GangWork& gang, Span part);

  // What the GLB fetches for the next pair during this one, in cycles of DRAM.
  struct Prefetch {
    double needed = 0;
    double with_room = 0;  // The part that fits beside this pair's tiles.
  };
  Prefetch PrefetchDuring(const GangWork& gang) const;

 private:
  // How far the PE tiles of one GLB tile overbook a PE's buffer, in all.
  struct Overbooking {
    Count tails = 0;           // Nonzeros.
    Count further_pieces = 0;  // Beyond the first of each tile.
  };

  // The PEs ask for the nonzeros `at_a_time`.
  Transfer TransferOf(Side side, GlbTile glb_tile, double nonzeros, double bumped, double bytes,
                      double at_a_time) const;
  // The nonzeros of a holding's head and of its tail that the GLB does not keep.
  std::pair<double, double> BumpedOf(GlbTile a_tile, const Holding& holding, double head,
                                     double tail);
  HoldingLoad LoadOfHolding(GlbTile a_tile, const Holding& holding);
  void AddColumn(GlbTile b_tile, const GangColumn& stored, ColumnLoad column, double most_parts,
                 GangLoad& load);
  double BumpedOf(GlbTile b_tile, const GangColumn& column);
  const Overbooking& OverbookingIn(Side side, Count glb_tile);

  const TilingTrace& trace_;
  const Architecture& machine_;
  Buffers buffers_;
  StorageFormats storage_;
  const KeepPolicy& keep_;
  double output_scale_;
  std::optional<CoupledGlb> coupled_;  // This and the map below are filled on first use.
  std::map<std::pair<Side, Count>, Overbooking> overbooking_;
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_TIME_GANG_LOADS_H_
