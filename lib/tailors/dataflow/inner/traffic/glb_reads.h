#ifndef TAILORS_DATAFLOW_INNER_TRAFFIC_GLB_READS_H_
#define TAILORS_DATAFLOW_INNER_TRAFFIC_GLB_READS_H_

#include <algorithm>
#include <vector>

#include "tailors/dataflow/dataflow.h"
#include "tailors/model/reuse.h"

// How often the PEs read each nonzero from the GLB. All PE tiles of one operand in one slab are
// read equally often, so the answers are given for each slab.
namespace tailors::internal::inner {

// How often each nonzero of one slab's PE tiles is read. A PE tile's *head* is the part that is
// resident in the PE, and its *tail* is the part that is bumped from the PE.
struct Reads {
  Count head = 0;
  Count tail = 0;
};

struct SlabReads {
  Index slab = 0;
  Reads reads;
};

// One of the PE tiles that a GLB tile is cut into.
struct Child {
  Index row = 0;  // Its row in the grid of PE tiles.
  Index slab = 0;
  Count occupancy = 0;
  Count rows = 0;  // How many nonempty rows it has.
};

// The PE slabs of the GLB tile at `place`.
inline Span SlabsOf(const OperandTrace& operand, Count place) {
  return operand.slabs.ChildrenOf(operand.glb.tiles.grid.indices()[place]);
}

// Calls visit(child) for the PE tiles of the GLB tile at `place`, in reverse row-major order, until
// `visit` returns false.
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

// The PE tiles of the GLB tile at `place`, in the order in which the GLB stores them: by (m0, k0)
// for A, and by (k0, n0) for B.
std::vector<Child> ChildrenOf(const OperandTrace& operand, Side side, Count place);

// For each slab, how often B's nonzeros are read in one stay of their GLB tile.
ZeroedTable<Reads> ReadsOfB(const OperandTrace& a, const Architecture& architecture);

// How often the PEs read the *other* operand's nonzeros while those are paired with `operand`'s GLB
// tile at `place`. The result is in rising order of slab, and a slab that is not listed is not
// read.
std::vector<SlabReads> ReadsMadeBy(const OperandTrace& operand, Side side, Count place,
                                   const Architecture& architecture);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_TRAFFIC_GLB_READS_H_
