#ifndef TAILORS_DATAFLOW_INNER_GANGS_GANG_LIST_H_
#define TAILORS_DATAFLOW_INNER_GANGS_GANG_LIST_H_

#include <algorithm>
#include <vector>

#include "tailors/config/architecture.h"
#include "tailors/dataflow/inner/counts.h"
#include "tailors/dataflow/inner/gangs/tile_finder.h"
#include "tailors/matrix/workload.h"

// The rules of the schedule, applied to a trace's tiles.
namespace tailors::internal::inner {

// The gangs that this machine makes of these tiles.
GangKind KindOf(const TilingTrace& trace, const Architecture& architecture);

inline bool SplitsK(const TilingTrace& trace) {
  return trace.a->slabs.tiles() > trace.a->slabs.parents();
}

// Calls visit(row, place, band) for A's PE tiles in row-major order. Bands are numbered as they
// begin. `rows` are whole rows of GLB tiles; by default, all.
template <typename Visit>
void ForEachTileInBand(const OperandTrace& a, Count band_rows, Visit visit,
                       Span rows = {0, kMaxIndex}) {
  struct OpenBand {
    Index glb_row = kMaxIndex;
    Count room = 0;
    Count number = 0;
  };
  std::vector<OpenBand> open(a.slabs.parents());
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

// A gang, apart from the tile of B that it meets.
struct Gang {
  Index k1 = 0;
  Span rows;  // Of PE tiles. It has all their tiles in its slabs.
  Span slabs;
  Count position = 0;  // The nonzeros before its band in the GLB tile.
  Count gangs_in_tile = 0;
  Count nonzeros = 0;
  double likely_steps = 0;  // If nonzeros were spread evenly within each slab.
  // Grows with what its tiles would refetch in any buffer that some overbook.
  double likely_tails = 0;
};

// The gangs in `rows`, which are whole rows of GLB tiles; by default, all.
std::vector<Gang> ListGangs(const Workload& workload, const TilingTrace& trace,
                            const GangKind& kind, Span rows = {0, kMaxIndex});

// Cuts A's rows of PE tiles into runs of whole GLB rows, each with about `tiles` tiles. There can
// be as many gangs as nonzeros, which are too many to list at once.
std::vector<Span> BatchesOfRows(const OperandTrace& a, Count tiles);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_GANG_LIST_H_
