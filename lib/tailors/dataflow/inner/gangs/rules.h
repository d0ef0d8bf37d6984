#ifndef TAILORS_DATAFLOW_INNER_GANGS_RULES_H_
#define TAILORS_DATAFLOW_INNER_GANGS_RULES_H_

#include <span>
#include <vector>

#include "tailors/config/architecture.h"
#include "tailors/tiling/geometry.h"

// The schedule: which PE holds which tile, and what is multicast. The equations and the simulators
// all follow these rules, and share nothing else of it.
//
// - A *band* is some consecutive nonempty rows of PE tiles in one GLB tile of A. One read of a B
//   tile serves a whole band.
// - A PE keeps a *holding* of A while B passes. That is a *strip*, a whole row of the GLB tile's PE
//   tiles, if strips fit; otherwise it is one PE tile.
// - A *gang* is the holdings that are on the PEs at once: a band's strips, or as many of its slabs
//   as have no more tiles than a band may have rows. Gangs run one after another.
// - Each holding is copied to several PEs, in proportion to its work.
// - B is sent a *column* at a time: one PE tile, or for strips the tiles of one n0. Columns go in
//   falling order of their longest block. Each goes to the least busy PE of every holding that it
//   meets, and waits until they all have room.
namespace tailors::internal::inner {

// The most rows in a band. With two PEs for each, a long block need not hold up the columns after
// it.
inline Count BandRows(const Architecture& architecture) { return CeilDiv(architecture.pes, 2); }

// What decides whether A is held as strips.
struct StripSizes {
  bool splits_k = false;  // Whether a GLB tile has several slabs. If not, a tile is a strip.
  Count fullest_a = 0;    // Nonzeros.
  Count fullest_b = 0;
  Count n0 = 1;
};

// A PE that has both strips whole finishes a block row by row, so it needs room for only N0 partial
// outputs. One PE has no load to share, and follows the loop nest as it is written.
inline bool HoldsStrips(const StripSizes& sizes, const Architecture& architecture) {
  return !sizes.splits_k ||
         (architecture.pes > 1 && sizes.fullest_a <= architecture.capacities.pe_a &&
          sizes.fullest_b <= architecture.capacities.pe_b &&
          architecture.pes * sizes.n0 <= architecture.OutputCapacity());
}

// Without strips, all of a band's blocks are open until it ends, and its rows of blocks have equal
// shares of the room for partial outputs. `tile_rows` is of a whole GLB tile.
inline Count OutputsPerRow(Count tile_rows, const Architecture& architecture) {
  return architecture.OutputCapacity() / std::clamp<Count>(tile_rows, 1, BandRows(architecture));
}

// The order in which a gang's columns are sent: by their longest blocks, in classes that each reach
// down to four fifths of the last. Within a class they are shuffled, because neighbouring columns
// tend to load the same holdings.
struct ColumnKey {
  Count longest_block = 0;
  Count n0 = 0;
};
std::vector<size_t> OrderOfColumns(std::span<const ColumnKey> columns);

// What one holding asks of the PEs.
struct Claim {
  double steps = 0;
  Count blocks = 1;  // More PEs than this are of no use to it.
  Count nonzeros = 0;
};

// The PEs that hold each holding, for no more claims than PEs. Neighbours share the PEs at which
// their shares meet, if every PE then has room; otherwise each gets whole PEs.
std::vector<Span> DealPes(std::span<const Claim> claims, const Architecture& architecture);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_RULES_H_
