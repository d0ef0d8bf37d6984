#ifndef TAILORS_TILING_LOCATOR_H_
#define TAILORS_TILING_LOCATOR_H_

#include <optional>
#include <span>
#include <utility>

#include "absl/functional/function_ref.h"
#include "tailors/tiling/layout.h"

namespace tailors::internal {

// The coordinates of a nonempty tile: a GLB tile if `in_glb`, and otherwise a PE tile. Returns
// nothing if the tiles are runs of nonzeros, which are not rectangles.
std::optional<Box> BoxOfTile(const Cut& cut, const Grouping& rows, bool in_glb, Index tile_row,
                             Index slab);

// Finds the PE tile that holds a nonzero, and the nonzeros that a PE tile holds. It hides from its
// callers whether the tiles are a grid, runs of nonzeros or DRT's.
class TileLocator {
 public:
  // `operand` and `cut` must outlive the locator.
  TileLocator(const Pattern& operand, const Cut& cut)
      : operand_(operand),
        nest_(std::get_if<Nest>(&cut)),
        runs_(std::get_if<Runs>(&cut)),
        grown_(std::get_if<Grown>(&cut)) {}

  // A copy whose TileRowOf() chooses among `tile_rows` alone. DRT's tiles need this, and the range
  // must then lie in one slab: a row of the operand can be in a different tile for each tile of B.
  TileLocator Among(Span tile_rows) const {
    TileLocator some = *this;
    some.among_ = tile_rows;
    return some;
  }

  // The row of tiles that holds the nonzero at (row, k).
  Index TileRowOf(Index row, Index k) const {
    if (nest_ != nullptr) return nest_->rows.TileOf(row);
    return runs_ != nullptr ? RunOf(row, k) : GrownTileOf(row);
  }

  // The range of the operand's rows that these rows of tiles hold, wholly or in part.
  Span RowsOf(Span tile_rows) const;

  // The same for one row of tiles, whose rows must not begin before `least`. Runs are searched
  // for from there on, which is quick for a caller that takes them in order.
  Span RowsOf(Index tile_row, Index least) const;

  // The nonzeros that one row of tiles holds, as a range [first, last) of positions in the
  // operand's row-major order. Not for DRT's tiles.
  std::pair<Count, Count> PositionsOf(Index tile_row) const;

  // The range of K that these slabs cover. For DRT's tiles, only the first slab counts.
  Span KOf(Span slabs) const;

  // Calls visit(slab, k coordinates) for each fiber, or nonempty row of a tile, in the range
  // `slabs` of one row of tiles. If LeavesGaps(), the coordinates are a copy that is valid only
  // during that call of `visit`; otherwise they point into the operand.
  using Visit = absl::FunctionRef<void(Index, std::span<const Index>)>;
  void ForEachFiber(Index tile_row, Span slabs, Visit visit) const;

  // Calls visit(k coordinates) for each row of the operand that has nonzeros in this row of tiles
  // and in the range `k`. Nonzeros that a tile leaves out are included.
  void ForEachRow(Index tile_row, Span k,
                  absl::FunctionRef<void(std::span<const Index>)> visit) const;

  // Whether a tile may leave out some of the nonzeros in its rectangle, as DRT's tiles of A do.
  bool LeavesGaps() const { return grown_ != nullptr && grown_->only_live; }

 private:
  Index GrownTileOf(Index row) const;
  void ForEachGrownFiber(Index tile_row, Index slab, Visit visit) const;
  Index RunOf(Index row, Index k) const;
  Count StartOfRun(Index run) const;

  const Pattern& operand_;
  // The cut, as the kind that it is. The other two pointers are null.
  const Nest* nest_;
  const Runs* runs_;
  const Grown* grown_;
  Span among_;
};

}  // namespace tailors::internal

#endif  // TAILORS_TILING_LOCATOR_H_
