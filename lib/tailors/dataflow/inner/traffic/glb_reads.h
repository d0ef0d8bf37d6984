#ifndef TAILORS_DATAFLOW_INNER_TRAFFIC_GLB_READS_H_
#define TAILORS_DATAFLOW_INNER_TRAFFIC_GLB_READS_H_

#include <algorithm>
#include <vector>

#include "tailors/dataflow/dataflow.h"
#include "tailors/model/reuse.h"

// How often the PEs read each nonzero of the GLB. All PE tiles of one operand in one slab are read
// alike, so the answers are by slab.
namespace tailors::internal::inner {

// How often the nonzeros of one slab's PE tiles are read.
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
  Index row = 0;  // Of tiles.
  Index slab = 0;
  Count occupancy = 0;
  Count rows = 0;  // Nonempty ones.
};

// The PE slabs of the GLB tile at `place`.
inline Span SlabsOf(const OperandTrace& operand, Count place) {
  return operand.slabs.ChildrenOf(operand.glb.tiles.grid.indices()[place]);
}

// Calls visit(child) on its PE tiles in row-major order from the last, while that returns true.
template <typename Visit>
void VisitChildrenBackwards(const OperandTrace& operand, Count place, Visit visit) {
  const TileSet& tiles = operand.pe.tiles;
  const Index* const slab_of = tiles.grid.indices();
  const Span rows = operand.rows.ChildrenOf(operand.glb.tiles.grid.RowAt(place));
  const Span slabs = SlabsOf(operand, place);
  for (Index row = rows.end; row-- > rows.begin;) {
    const std::span<const Index> in_row = tiles.grid.Row(row);
    const Count first = tiles.grid.Offset(row);
    for (Count i = first +
                   static_cast<Count>(std::ranges::lower_bound(in_row, slabs.end) - in_row.begin());
         i-- > first && slab_of[i] >= slabs.begin;) {
      if (!visit(Child{row, slab_of[i], tiles.occupancy[i], tiles.fibers[i] - Count{1}})) return;
    }
  }
}

// The same tiles, in the order in which it stores them: by (m0, k0) for A, and by (k0, n0) for B.
std::vector<Child> ChildrenOf(const OperandTrace& operand, Side side, Count place);

// For each slab, how often B's nonzeros are read in one stay of their GLB tile.
std::vector<Reads> ReadsOfB(const OperandTrace& a, const Architecture& architecture);

// The reads of the other operand, while it is paired with the GLB tile at `place`. They are in
// rising order of slab, and a slab that is not listed is not read.
std::vector<SlabReads> ReadsMadeBy(const OperandTrace& operand, Side side, Count place,
                                   const Architecture& architecture);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_TRAFFIC_GLB_READS_H_
