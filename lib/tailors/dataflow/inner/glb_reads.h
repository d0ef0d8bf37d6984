#ifndef TAILORS_DATAFLOW_INNER_GLB_READS_H_
#define TAILORS_DATAFLOW_INNER_GLB_READS_H_

#include <vector>

#include "tailors/dataflow/dataflow.h"
#include "tailors/model/reuse.h"

// How often the PEs read each nonzero of the GLB. All PE tiles of one operand in one slab are read
// alike, so the answers are by slab.
namespace tailors::internal::inner {

// What the nonzeros of one slab's PE tiles are read.
struct Reads {
  Count head = 0;  // Those that a PE keeps for a whole stay.
  Count tail = 0;  // Those that are bumped in the PE.
};

struct SlabReads {
  Index slab = 0;
  Reads reads;
};

// A PE tile of one GLB tile.
struct Child {
  Index slab = 0;
  Count occupancy = 0;
  Count rows = 0;  // Nonempty ones.
};

// The PE tiles of the GLB tile at `place`, in the order in which it stores them: by (m0, k0) for A,
// and by (k0, n0) for B.
std::vector<Child> ChildrenOf(const OperandTrace& operand, Side side, Count place);

// Over a stay of any GLB tile of B, for each slab.
std::vector<Reads> ReadsOfB(const OperandTrace& a, const Architecture& architecture);

// Of the other operand, while it is paired with the GLB tile at `place`. They are in rising order
// of slab, and a slab that is not listed is not read.
std::vector<SlabReads> ReadsMadeBy(const OperandTrace& operand, Side side, Count place,
                                   const Architecture& architecture);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GLB_READS_H_
