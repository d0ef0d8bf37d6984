#ifndef TAILORS_DATAFLOW_INNER_GANGS_GANG_LIST_H_
#define TAILORS_DATAFLOW_INNER_GANGS_GANG_LIST_H_

#include <algorithm>
#include <vector>

#include "tailors/config/architecture.h"
#include "tailors/dataflow/inner/counts.h"
#include "tailors/dataflow/inner/gangs/tile_finder.h"
#include "tailors/matrix/workload.h"

// Applies the rules of the schedule (rules.h) to a trace's tiles, to find its bands and gangs.
namespace tailors::internal::inner {

// Limits the bands of `kind` to the rows of a GLB tile. That changes no gang, but makes two kinds
// compare equal if they give the same gangs.
GangKind Narrowest(const TilingTrace& trace, GangKind kind);

// The kind of gangs that this machine forms from these tiles.
GangKind KindOf(const TilingTrace& trace, const Architecture& architecture);

// Whether some GLB tile has more than one PE slab.
inline bool SplitsK(const TilingTrace& trace) {
  return trace.a->slabs.tiles() > trace.a->slabs.parents();
}

// Calls visit(row, place, band) for A's PE tiles in row-major order. `place` is the tile's index in
// its TileSet, and bands are numbered in the order in which they begin. `rows` limits the walk to a
// range of rows of PE tiles, which must cover whole rows of GLB tiles.
template <typename Visit>
void ForEachTileInBand(const OperandTrace& a, Count band_rows, Visit visit,
                       Span rows = {0, kMaxIndex}) {
  struct OpenBand {
    Index glb_row = 0;
    Count room = 0;
    Count number = 0;
  };
  ZeroedTable<OpenBand> open(a.slabs.parents());
  Count bands = 0;
  const Pattern& grid = a.pe.tiles.grid;
  for (Index row = rows.begin; row < std::min(rows.end, grid.rows()); ++row) {
    Index previous = kMaxIndex;
    for (Count place = grid.Offset(row), end = grid.Offset(row + 1); place < end; ++place) {
      const Index k1 = a.slabs.parent[grid.indices()[place]];
      OpenBand& band = open[k1];
      if (std::exchange(previous, k1) != k1) {
        if (band.glb_row != a.rows.parent[row] || band.room == 0)
          band = {a.rows.parent[row], band_rows, bands++};
        --band.room;
      }
      visit(row, place, band.number);
    }
  }
}

// A's side of a gang, which is the same for every GLB tile of B that it meets.
struct Gang {
  Index k1 = 0;
  // The gang has all the PE tiles in these rows of tiles and these PE slabs.
  Span rows;
  Span slabs;
  Count position = 0;       // How many nonzeros are stored before its band in the GLB tile.
  Count gangs_in_tile = 0;  // How many gangs its GLB tile has.
  Count nonzeros = 0;
  Count fullest = 0;  // The occupancy of its fullest PE tile.
  // A rough guide to its steps with all of B: the row pairs under skip-ahead, and otherwise in
  // proportion to the multiplies if nonzeros were spread evenly within each slab.
  double likely_steps = 0;
  // A rough guide to what its PE tiles refetch, whatever the PEs' capacity: the sum of each tile's
  // occupancy cubed, times the tiles of B that it meets. The cube favours the fullest tiles.
  double likely_tails = 0;
};

// Lists the gangs in `rows`, a range of rows of PE tiles that must cover whole rows of GLB tiles.
std::vector<Gang> ListGangs(const Workload& workload, const TilingTrace& trace,
                            const GangKind& kind, Span rows = {0, kMaxIndex});

// Cuts A's rows of PE tiles into batches of about `tiles` PE tiles, each made of whole rows of GLB
// tiles. There can be as many gangs as nonzeros, so they may have to be listed a batch at a time.
std::vector<Span> BatchesOfRows(const OperandTrace& a, Count tiles);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_GANG_LIST_H_
