#ifndef TAILORS_TILING_LOCATOR_H_
#define TAILORS_TILING_LOCATOR_H_

#include <optional>
#include <span>

#include "absl/functional/function_ref.h"
#include "tailors/tiling/layout.h"

namespace tailors::internal {

// Where a nonempty tile of either level lies. Nothing for runs of nonzeros.
std::optional<Box> BoxOfTile(const Cut& cut, const Grouping& rows, bool in_glb, Index tile_row,
                             Index slab);

// Goes between an operand's nonzeros and its PE tiles, for any kind of tile.
class TileLocator {
 public:
  // Both must outlive it.
  TileLocator(const Pattern& operand, const Cut& cut)
      : operand_(operand),
        nest_(std::get_if<Nest>(&cut)),
        runs_(std::get_if<Runs>(&cut)),
        grown_(std::get_if<Grown>(&cut)) {}

  // The same, for a caller that asks TileRowOf() only about these rows of tiles. A nonzero may be
  // in many grown tiles, so they need it.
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

  // The operand's rows that these rows of tiles hold all or part of.
  Span RowsOf(Span tile_rows) const;

  Span KOf(Span slabs) const;

  // Calls visit(slab, k coordinates) for each nonempty row of the tiles in `slabs` of one tile row.
  // If LeavesGaps(), the coordinates last only as long as that call.
  using Visit = absl::FunctionRef<void(Index, std::span<const Index>)>;
  void ForEachFiber(Index tile_row, Span slabs, Visit visit) const;

  // The same, for a caller that does not need the rows apart. They are joined where that is free.
  void ForEachPiece(Index tile_row, Span slabs, Visit visit) const;

  bool LeavesGaps() const { return grown_ != nullptr && grown_->only_live; }

 private:
  Index GrownTileOf(Index row) const;
  void ForEachGrownFiber(Index tile_row, Index slab, Visit visit) const;
  Index RunOf(Index row, Index k) const;
  Count StartOfRun(Index run) const;

  const Pattern& operand_;
  const Nest* nest_;  // Two of these three are null.
  const Runs* runs_;
  const Grown* grown_;
  Span among_;
};

}  // namespace tailors::internal

#endif  // TAILORS_TILING_LOCATOR_H_
