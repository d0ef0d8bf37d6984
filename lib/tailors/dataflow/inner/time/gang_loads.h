#ifndef TAILORS_DATAFLOW_INNER_TIME_GANG_LOADS_H_
#define TAILORS_DATAFLOW_INNER_TIME_GANG_LOADS_H_

#include <map>

#include "tailors/dataflow/inner/counts.h"
#include "tailors/dataflow/inner/time/gang_time.h"
#include "tailors/dataflow/inner/traffic/coupled_glb.h"
#include "tailors/model/keep_policy.h"
#include "tailors/model/prefetch.h"

namespace tailors::internal::inner {

// Turns a measured gang, which is valid for any buffers, into the transfers that it needs on one
// machine. It finds what is bumped at each level, and what each transfer then costs. Each thread
// needs its own.
class GangLoader {
 public:
  // `trace` and `architecture` must outlive this object.
  // `strips` says whether the gangs hold A as strips.
  GangLoader(const TilingTrace& trace, const Frames& frames, bool strips,
             const Architecture& architecture);

  const TilingTrace& trace() const { return trace_; }

  // The load of the holdings in `part`, and of the columns that they meet. It is taken from one
  // half of what was sampled within the gang, or from both. The result points into `gang`.
  GangLoad LoadOf(const GangWork& gang, Span part, Half half);

  // The fetch of the next pair's GLB tiles.
  Prefetch PrefetchDuring(const GangWork& gang) const;

 private:
  double BytesPerNonzero(Side side, GlbTile tile) const;
  // The cost of sending `nonzeros` of `glb_tile` to a PE, of which `bumped` come from DRAM. The PE
  // asks for `at_a_time` nonzeros in each request.
  Transfer TransferOf(Side side, GlbTile glb_tile, double nonzeros, double bumped, double bytes,
                      double at_a_time) const;
  // The nonzeros of a holding's head and of its tail that the GLB does not keep.
  std::pair<double, double> BumpedOf(const GangWork& gang, const Holding& holding, double head,
                                     double tail);
  HoldingLoad LoadOfHolding(const GangWork& gang, const Holding& holding);
  // Adds a column to `load`. Of a tile that is sent in many pieces, only one in `thinning` is
  // listed. `at_the_end` is the answer of PiecesAtTheEnd().
  void AddColumn(GlbTile b_tile, const GangColumn& stored, ColumnLoad column, double thinning,
                 Count at_the_end, GangLoad& load);
  // The nonzeros of a column that the GLB does not keep.
  double BumpedOf(GlbTile b_tile, const GangColumn& column);
  // The nonzeros that are bumped from a PE, summed over the PE tiles of a GLB tile of A.
  Count TailsIn(Count a_tile);

  const TilingTrace& trace_;
  const Frames& frames_;
  bool several_tiles_;  // Whether a holding or a column may be more than one PE tile.
  const Architecture& machine_;
  Buffers buffers_;
  StorageFormats storage_;
  KeepPolicy keep_;
  std::optional<CoupledGlb> coupled_;  // This and the map below are filled on first use.
  std::map<Count, Count> tails_;
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_TIME_GANG_LOADS_H_
