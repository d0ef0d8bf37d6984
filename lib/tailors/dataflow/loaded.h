// A machine as it is set up for one tiling.
//
// Under a bitmap, each buffer sets aside room for the mask of one tile, so the capacities depend on
// the extents of the tiles. Everything that counts, times or simulates a tiling is given the loaded
// machine, and so needs no rule of its own for masks.
#ifndef TAILORS_DATAFLOW_LOADED_H_
#define TAILORS_DATAFLOW_LOADED_H_

#include "tailors/config/architecture.h"
#include "tailors/trace/trace.h"

namespace tailors::internal {

// The room, in nonzeros, that masks take in each buffer. An operand that only streams through a
// buffer has no tile there, and needs none.
Capacities MasksOf(const Architecture& machine, const Tiling& tiling);

// The capacities that are left for nonzeros. One is 0 where the mask alone fills its buffer.
Capacities CapacitiesFor(const Architecture& machine, const Tiling& tiling);

// The machine with those capacities, and with its field `loading` set. Its energies and its room
// for outputs are still those of the whole buffers. A machine that is loaded already, or that has
// nothing to load, is returned as it is.
Architecture LoadedWith(const Tiling& tiling, const Architecture& machine);

// The same, for timing, which must also know how Z's bytes are shared among its outputs, and the
// metadata of DRT's micro tiles among their nonzeros.
Architecture LoadedWith(const TilingTrace& tiles, const WorkloadFacts& workload,
                        const Architecture& machine);

}  // namespace tailors::internal

#endif  // TAILORS_DATAFLOW_LOADED_H_
