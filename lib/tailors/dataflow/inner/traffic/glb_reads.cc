// Counts how often the PEs read each nonzero from the GLB, one PE slab at a time.
//
// A PE tile of A stays in its PE, so its head is read once, and its tail once for each piece or PE
// tile of B that passes. A PE tile of B is read once by each band that has a tile in its slab, or
// without multicast, once for each of A's PE tiles there. Under moving=rescan its tail is read
// again for each further row of those tiles of A.

#include "tailors/dataflow/inner/traffic/glb_reads.h"

#include <algorithm>

#include "tailors/dataflow/inner/gangs/gang_list.h"
#include "tailors/dataflow/inner/gangs/rules.h"

namespace tailors::internal::inner {
namespace {

// The rows of A's tiles that one read of a B tile serves.
Count RowsPerRead(const Architecture& architecture) {
  return architecture.glb_multicast ? BandRows(architecture) : 1;
}

// How often B's nonzeros in one slab are read, given the bands, PE tiles and fibers that A has
// there. Each band reads them once. Under moving=rescan, each PE also rereads their tails on its
// own, for each row of its tile of A but the first.
Reads ReadsOfBFor(Count bands, Count a_tiles, Count a_rows, Moving moving) {
  return {bands, bands + (moving == Moving::kRescan ? a_rows - a_tiles : 0)};
}

// For each PE slab, how many bands have a tile in it.
ZeroedTable<Count> BandsBySlab(const OperandTrace& a, Count band_rows) {
  const std::vector<Slab>& slabs = a.pe.slabs;
  ZeroedTable<Count> bands(slabs.size());
  // The slabs' sums give the answer if a band is one row of tiles, or a whole GLB tile. Except with
  // grown tiles, no GLB tile has more rows of PE tiles than the first.
  if (band_rows == 1 ||
      (!std::holds_alternative<Grown>(a.cut) && a.rows.ChildrenOf(0).size() <= band_rows)) {
    ForEachNonemptySlab(
        a.pe, [&](size_t k) { bands[k] = band_rows == 1 ? slabs[k].tiles : slabs[k].parents; });
    return bands;
  }
  ZeroedTable<Count> last_band(slabs.size());  // Counted from 1.
  ForEachTileInBand(a, band_rows, [&](Index /*row*/, Count place, Count band) {
    const Index k = a.pe.tiles.grid.indices()[place];
    bands[k] += std::exchange(last_band[k], band + 1) != band + 1 ? 1U : 0U;
  });
  return bands;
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

ZeroedTable<Reads> ReadsOfB(const OperandTrace& a, const Architecture& architecture) {
  const ZeroedTable<Count> bands = BandsBySlab(a, RowsPerRead(architecture));
  ZeroedTable<Reads> reads(bands.size());
  ForEachNonemptySlab(a.pe, [&](size_t k) {
    const Slab& slab = a.pe.slabs[k];
    reads[k] = ReadsOfBFor(bands[k], slab.tiles, slab.row_groups, architecture.moving);
  });
  return reads;
}

std::vector<SlabReads> ReadsMadeBy(const OperandTrace& operand, Side side, Count place,
                                   const Architecture& architecture) {
  std::vector<Child> children = ChildrenOf(operand, side, place);
  if (side == Side::kA) {  // From here on, `row` is the band.
    Index previous = kMaxIndex;
    Count rows = 0;
    for (Child& child : children) {
      rows += std::exchange(previous, child.row) != child.row ? 1U : 0U;
      child.row = static_cast<Index>((rows - 1) / RowsPerRead(architecture));
    }
  }
  SortBySlab(children);
  std::vector<SlabReads> made;
  for (auto child = children.begin(); child != children.end();) {
    const Index slab = child->slab;
    Count tiles = 0;
    Count rows = 0;
    Count pieces = 0;
    Count bands = 0;
    for (Index band = kMaxIndex; child != children.end() && child->slab == slab; ++child) {
      ++tiles;
      bands += std::exchange(band, child->row) != child->row ? 1U : 0U;
      rows += child->rows;
      pieces += CeilDiv(child->occupancy, architecture.capacities.pe_b);
    }
    // A's PE tile has one stay, so its head is read once. Its tail is read again for each piece or
    // tile of B.
    const Reads of_a = {1, architecture.moving == Moving::kPieces ? pieces : tiles};
    const Reads of_b = ReadsOfBFor(bands, tiles, rows, architecture.moving);
    made.push_back({slab, side == Side::kB ? of_a : of_b});
  }
  return made;
}

}  // namespace tailors::internal::inner
