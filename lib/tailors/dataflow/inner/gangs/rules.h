#ifndef TAILORS_DATAFLOW_INNER_GANGS_RULES_H_
#define TAILORS_DATAFLOW_INNER_GANGS_RULES_H_

#include <algorithm>
#include <span>
#include <vector>

#include "tailors/config/architecture.h"
#include "tailors/tiling/geometry.h"

// The rules of the schedule: which PE holds which tile, and what is multicast. The equations and
// the simulators all follow these rules, and share no other code for the schedule.
//
// - A *band* is some consecutive nonempty rows of PE tiles in one GLB tile of A. One read of a B
//   tile serves a whole band.
// - A PE keeps a *holding* of A while B passes. That is a *strip*, a whole row of the GLB tile's PE
//   tiles, if strips fit; otherwise it is one PE tile.
// - The *head* of a holding is the part that is resident in the PE. Its *tail* is the part that is
//   bumped from the PE, and is fetched again for each column.
// - A *gang* is the holdings that are on the PEs at once. With strips, that is a whole band. With
//   single tiles, it is as many of the band's slabs as together have at most GangTiles() tiles.
//   Gangs run one after another.
// - Each holding is copied to several PEs, in proportion to its work.
// - B is sent a *column* at a time: one PE tile, or for strips the tiles of one n0. Columns go in
//   falling order of their work. Each goes to the least busy PE of every holding that it meets, and
//   waits until all those PEs have room. If that PE is full, one that is at most a round trip to
//   the GLB busier will do. A PE that would have no step to take and no tail to stream lets the
//   column pass, and needs no room for it.
// - The last round of columns is sent in pieces, so that the PEs end together.
// - Where the GLB lacks room for the partial outputs, the sequencer narrows the bands or uses fewer
//   PEs (inner/sequencer.h).
namespace tailors::internal::inner {

inline Count PesUsed(const Architecture& architecture) {
  return std::min(architecture.pes, architecture.restraint.most_pes);
}

// The most holdings in a gang. This leaves two PEs for each, so that a long block need not hold up
// the columns after it.
inline Count GangTiles(const Architecture& architecture) {
  return CeilDiv(PesUsed(architecture), 2);
}

// The most rows of PE tiles in a band.
inline Count BandRows(const Architecture& architecture) {
  return std::min(GangTiles(architecture), architecture.restraint.most_band_rows);
}

// What decides whether A is held as strips.
struct StripSizes {
  bool splits_k = false;  // Whether a GLB tile has several slabs. If not, a tile is a strip.
  Count fullest_a = 0;    // The nonzeros in the fullest strip of each operand.
  Count fullest_b = 0;
  Count n0 = 1;
  Count slabs = 1;  // Of PE tiles, in a whole GLB tile.
};

// The room that masks take in each buffer. It is not in the machine's capacities.
inline Capacities MasksIn(const Architecture& architecture) {
  return architecture.loading.value_or(Loading()).masks;
}

// Whether the PEs hold A as strips. A PE that has a whole strip of each operand finishes a block
// row by row, so the GLB needs room for only N0 partial outputs from each PE. A machine with one PE
// has no load to balance, and follows the loop nest as it is written.
inline bool HoldsStrips(const StripSizes& sizes, const Architecture& architecture) {
  // Each further tile of a strip may have a mask of its own.
  const auto fits = [&](Count fullest, Count Capacities::*buffer) {
    return fullest + Wide{sizes.slabs - 1} * (MasksIn(architecture).*buffer) <=
           architecture.capacities.*buffer;
  };
  return !sizes.splits_k ||
         (PesUsed(architecture) > 1 && fits(sizes.fullest_a, &Capacities::pe_a) &&
          fits(sizes.fullest_b, &Capacities::pe_b) &&
          PesUsed(architecture) * sizes.n0 <= architecture.OutputCapacity());
}

// The partial outputs that one row of blocks may keep in the GLB. Without strips, all of a band's
// blocks are open until the band ends, and its rows share the room equally. `tile_rows` is the
// number of rows of PE tiles in a whole GLB tile.
inline Count OutputsPerRow(Count tile_rows, const Architecture& architecture) {
  return architecture.OutputCapacity() / std::clamp<Count>(tile_rows, 1, BandRows(architecture));
}

// The steps that plain merging would take for all pairs of rows from two PE tiles. It follows from
// the tiles' sizes, so a sequencer can know it without intersecting anything.
struct TileSize {
  Count nonzeros = 0;
  Count rows = 0;  // Those that are not empty.
};
inline Count MergeSteps(TileSize a, TileSize b) {
  return a.nonzeros * b.rows + a.rows * b.nonzeros;
}

// The order in which a gang's columns are sent, heaviest first. Columns are put in classes by their
// work, and each class's lower limit is four fifths of the one before. Within a class they are
// shuffled, because neighbouring columns tend to load the same holdings.
struct ColumnKey {
  Count work = 0;  // Its multiplies with the whole gang; under skip-ahead, its MergeSteps().
  Count n0 = 0;
};
std::vector<size_t> OrderOfColumns(std::span<const ColumnKey> columns);

// The two steps of OrderOfColumns(). Classes are numbered from 0, heaviest first. The second step
// returns places in `columns`, which may be only some of those that were put in classes.
struct ColumnClasses {
  size_t count = 0;
  std::vector<uint8_t> of_column;
};
ColumnClasses ClassesOfColumns(std::span<const ColumnKey> columns);
std::vector<size_t> OrderOfColumns(std::span<const ColumnKey> columns,
                                   const ColumnClasses& classes);

// So that the PEs end together, a gang's last round of columns is sent in pieces, which go to
// different PEs. `columns_after` are sent after this one. Tails would be streamed again for each
// piece, so this is only for a gang without any.
inline Count PiecesAtTheEnd(Count nonzeros, double columns_after, Count holdings,
                            const Architecture& architecture) {
  constexpr Count kPieces = 4;
  constexpr Count kFewestInAPiece = 32;
  const bool is_cut =
      architecture.glb_multicast && architecture.moving == Moving::kPieces &&
      nonzeros <= architecture.capacities.pe_b && nonzeros >= kPieces * kFewestInAPiece &&
      columns_after + 1 <= Ratio(PesUsed(architecture), holdings) && PesUsed(architecture) > 1;
  return is_cut ? kPieces : 1;
}

// What one holding asks of the PEs.
struct Claim {
  // Its steps, and one for each nonzero of its tail each time that it is streamed.
  double work = 0;
  // The blocks that need a PE. One PE does all of a block, so more PEs than that are of no use.
  Count blocks = 1;
  Count nonzeros = 0;
};

// The range of PEs that each holding is copied to. There must be no more claims than PEs. Two
// neighbouring holdings share the PE at which their shares meet, if every PE then has room.
// Otherwise each holding gets whole PEs.
std::vector<Span> DealPes(std::span<const Claim> claims, const Architecture& architecture);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_RULES_H_
