#ifndef TAILORS_DATAFLOW_INNER_GANGS_GANG_SIDE_H_
#define TAILORS_DATAFLOW_INNER_GANGS_GANG_SIDE_H_

#include <vector>

#include "tailors/dataflow/inner/gangs/gang_list.h"
#include "tailors/product/fiber_pairs.h"
#include "tailors/product/parts_of_rows.h"
#include "tailors/product/row_sizes.h"
#include "tailors/tiling/locator.h"

// The two sides of a gang that is being measured: its tiles of A, and those of B that they meet.
namespace tailors::internal::inner {

struct GangTile {
  Index row = 0;
  Index slab = 0;
  Count nonzeros = 0;
  Count fibers = 0;
  // The nonzeros before it in its GLB tile, for A. For B, those after it in its slab.
  Count position = 0;
  std::vector<Fiber> pieces{};      // Its k coordinates, once they have been read.
  std::vector<KeptNonzero> kept{};  // Of A, for counting multiplies.
  std::vector<Index> short_rows{};  // What their rows of B point into, once fetched.
  std::vector<Index> copied{};      // What `pieces` point into, where the tile has gaps in k.
};

// In row-major order.
std::vector<GangTile> TilesOfA(const TileFinder& a, const Gang& gang);
std::vector<GangTile> TilesOfB(const TileFinder& b, Index n1, Span slabs);

// Finds each tile's k coordinates: row by row if `by_row`, or else in pieces of any kind.
void ReadPieces(const TileLocator& operand, Span slabs, bool by_row, std::span<GangTile> tiles);

// Keeps about `count` of the nonzeros of some tiles, each with a chance that follows its
// multiplies. If there are no more than that, it keeps them all.
void KeepNonzeros(const RowSizes& b, double count, Random& random, std::span<GangTile> tiles);

// Calls visit(its tiles) for each row of tiles.
template <typename Tile, typename Visit>
void ForEachTileRow(std::span<Tile> tiles, Visit visit) {
  while (!tiles.empty()) {
    size_t size = 1;
    while (size < tiles.size() && tiles[size].row == tiles[0].row) ++size;
    visit(tiles.first(size));
    tiles = tiles.subspan(size);
  }
}

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_GANG_SIDE_H_
