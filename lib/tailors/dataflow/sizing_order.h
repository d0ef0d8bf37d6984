// The order in which a tiler is asked for the four tile shapes: the GLB's before the PEs', and at
// each level the stationary operand's before the moving one's.

#ifndef TAILORS_DATAFLOW_SIZING_ORDER_H_
#define TAILORS_DATAFLOW_SIZING_ORDER_H_

#include "tailors/config/architecture.h"
#include "tailors/dataflow/stationary.h"
#include "tailors/matrix/workload.h"
#include "tailors/tiling/tiler.h"

namespace tailors::internal {

// All that tilers are told of a machine.
struct Room {
  static Room Of(const Architecture& machine);

  // The request for one operand's tiles in the GLB, or in a PE.
  TileRequest InGlb(Side side, const Workload& workload, const TilerOptions& options) const;
  TileRequest InPe(Side side, const Workload& workload, const TilerOptions& options) const;

  friend auto operator<=>(const Room&, const Room&) = default;

  Capacities capacities;
  Count a_mask_bits_per_nonzero = 0;  // See TileRequest.
  Count b_mask_bits_per_nonzero = 0;
};

// Sizes all four tiles, and adds what the tiler looked at to `tax`. By default the order is
// ExTensor's: B's GLB tile and then A's, and within those, A's PE tile and then B's.
Tiling SizeTiles(const Tiler& tiler, const Workload& workload, const Room& room,
                 const TilerOptions& options, Tax& tax, Stationary stationary = {});

// Sizes only the PE tiles, within GLB tiles whose extents `glb` are already chosen.
Extents SizePeTiles(const Tiler& tiler, const Workload& workload, Extents glb, const Room& room,
                    const TilerOptions& options, Tax& tax, Stationary stationary = {});

}  // namespace tailors::internal

#endif  // TAILORS_DATAFLOW_SIZING_ORDER_H_
