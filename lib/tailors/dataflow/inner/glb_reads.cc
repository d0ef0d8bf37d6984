#include "tailors/dataflow/inner/glb_reads.h"

#include <algorithm>

namespace tailors::internal::inner {
namespace {

// The PEs that take one read of a B tile together. They hold tiles of one slab of one GLB tile.
Count GangSize(const Architecture& architecture) {
  return architecture.glb_multicast ? architecture.pes : 1;
}

// A B tile that moves in pieces is read once. Otherwise each PE reads its tail again on its own,
// for each row of its A tile but the first.
Reads ReadsOfBFor(Count gangs, Count a_tiles, Count a_rows, Moving moving) {
  return {gangs, gangs + (moving == Moving::kRescan ? a_rows - a_tiles : 0)};
}

// For each slab, Σ over A's GLB tiles of ⌈its PE tiles in the slab / gang size⌉.
std::vector<Count> GangsBySlab(const OperandTrace& a, Count gang_size) {
  const std::vector<Slab>& slabs = a.pe.slabs;
  std::vector<Count> gangs(slabs.size());
  // No GLB tile has more rows of PE tiles than the first.
  if (gang_size == 1 || a.rows.ChildrenOf(0).size() <= gang_size) {
    for (size_t k = 0; k < slabs.size(); ++k)
      gangs[k] = gang_size == 1 ? slabs[k].tiles : slabs[k].parents;
    return gangs;
  }
  struct Gang {
    Index glb_row = kMaxIndex;
    Count room = 0;
  };
  std::vector<Gang> open(slabs.size());
  for (Index row = 0; row < a.rows.tiles(); ++row) {
    for (const Index k : a.pe.tiles.grid.Row(row)) {
      if (open[k].glb_row != a.rows.parent[row] || open[k].room == 0) {
        open[k] = {a.rows.parent[row], gang_size};
        ++gangs[k];
      }
      --open[k].room;
    }
  }
  return gangs;
}

void SortBySlab(std::vector<Child>& children) {
  if (!std::ranges::is_sorted(children, {}, &Child::slab))
    std::ranges::stable_sort(children, {}, &Child::slab);
}

}  // namespace

std::vector<Child> ChildrenOf(const OperandTrace& operand, Side side, Count place) {
  std::vector<Child> children;
  VisitChildrenBackwards(operand, place, [&](const Child& child) {
    children.push_back(child);
    return true;
  });
  std::ranges::reverse(children);
  if (side == Side::kB) SortBySlab(children);
  return children;
}

std::vector<Reads> ReadsOfB(const OperandTrace& a, const Architecture& architecture) {
  const std::vector<Count> gangs = GangsBySlab(a, GangSize(architecture));
  std::vector<Reads> reads(gangs.size());
  for (size_t k = 0; k < gangs.size(); ++k) {
    const Slab& slab = a.pe.slabs[k];
    reads[k] = ReadsOfBFor(gangs[k], slab.tiles, slab.row_groups, architecture.moving);
  }
  return reads;
}

std::vector<SlabReads> ReadsMadeBy(const OperandTrace& operand, Side side, Count place,
                                   const Architecture& architecture) {
  std::vector<Child> children = ChildrenOf(operand, side, place);
  SortBySlab(children);
  std::vector<SlabReads> made;
  for (auto child = children.begin(); child != children.end();) {
    const Index slab = child->slab;
    Count tiles = 0;
    Count rows = 0;
    Count pieces = 0;
    for (; child != children.end() && child->slab == slab; ++child) {
      ++tiles;
      rows += child->rows;
      pieces += CeilDiv(child->occupancy, architecture.capacities.pe_b);
    }
    // A's tile stays once, and is scanned for each piece or tile of B.
    const Reads of_a = {1, architecture.moving == Moving::kPieces ? pieces : tiles};
    const Reads of_b =
        ReadsOfBFor(CeilDiv(tiles, GangSize(architecture)), tiles, rows, architecture.moving);
    made.push_back({slab, side == Side::kB ? of_a : of_b});
  }
  return made;
}

}  // namespace tailors::internal::inner
