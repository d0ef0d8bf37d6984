#ifndef TAILORS_DATAFLOW_INNER_GANGS_GANG_SIDE_H_
#define TAILORS_DATAFLOW_INNER_GANGS_GANG_SIDE_H_

#include <vector>

#include "tailors/dataflow/inner/gangs/gang_list.h"
#include "tailors/product/fiber_pairs.h"
#include "tailors/product/parts_of_rows.h"
#include "tailors/product/row_sizes.h"
#include "tailors/tiling/locator.h"

// Reads the two sides of a gang that is being measured: its PE tiles of A, and the PE tiles of B
// that they meet.
namespace tailors::internal::inner {

// A PE tile of either operand.
struct GangTile {
  Index row = 0;
  Index slab = 0;
  Count nonzeros = 0;
  Count fibers = 0;
  // For A, how many nonzeros are stored before this tile in its GLB tile. For B, how many are
  // stored after it in the same PE slab of its GLB tile.
  Count position = 0;
  // The k coordinates of its nonzeros. ReadPieces() sets them.
  std::vector<Fiber> pieces{};
  // For A, the nonzeros that are sampled to count multiplies. KeepNonzeros() sets them.
  std::vector<KeptNonzero> kept{};
  // Holds the short rows of B that `kept` points to after FetchRows().
  std::vector<Index> short_rows{};
  // Holds the coordinates that `pieces` points to, if the tile leaves out some values of k.
  std::vector<Index> copied{};
};

// The PE tiles of A in `gang`, and those in `slabs` of B's GLB tile in row `n1`. Both lists are in
// row-major order.
std::vector<GangTile> TilesOfA(const TileFinder& a, const Gang& gang);
std::vector<GangTile> TilesOfB(const TileFinder& b, Index n1, Span slabs);

// Sets `pieces` of each tile. If `by_row`, each piece is one fiber. Otherwise a piece may span
// several rows, which can be quicker.
void ReadPieces(const TileLocator& operand, Span slabs, bool by_row, std::span<GangTile> tiles);

// Samples about `count` nonzeros of `tiles` into their `kept` lists, each with a chance in
// proportion to its multiplies. If the tiles have at most `count` nonzeros, it keeps all that
// multiply anything. `b` has the length of each row of B.
void KeepNonzeros(const RowSizes& b, double count, Random& random, std::span<GangTile> tiles);

// Calls visit(the tiles of one row) for each row of `tiles`, which are in row-major order.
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
