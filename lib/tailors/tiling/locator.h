#ifndef TAILORS_TILING_LOCATOR_H_
#define TAILORS_TILING_LOCATOR_H_

#include <span>

#include "absl/functional/function_ref.h"
#include "tailors/tiling/layout.h"

namespace tailors::internal {

// Goes between an operand's nonzeros and its PE tiles, for any kind of tile.
class TileLocator {
 public:
  // Both must outlive it.
  TileLocator(const Pattern& operand, const Cut& cut)
      : operand_(operand), nest_(std::get_if<Nest>(&cut)), runs_(std::get_if<Runs>(&cut)) {}

  // The row of tiles that holds the nonzero at (row, k).
  Index TileRowOf(Index row, Index k) const {
    return nest_ != nullptr ? nest_->rows.TileOf(row) : RunOf(row, k);
  }

  // The operand's rows that these rows of tiles hold all or part of.
  Span RowsOf(Span tile_rows) const;

  Span KOf(Span slabs) const;

  // Calls visit(slab, k coordinates) for each nonempty row of the tiles in `slabs` of one tile row.
  using Visit = absl::FunctionRef<void(Index, std::span<const Index>)>;
  void ForEachFiber(Index tile_row, Span slabs, Visit visit) const;

  // The same, for a caller that does not need the rows apart. They are joined where that is free.
  void ForEachPiece(Index tile_row, Span slabs, Visit visit) const;

 private:
  Index RunOf(Index row, Index k) const;
  Count StartOfRun(Index run) const;

  const Pattern& operand_;
  const Nest* nest_;  // One of these two is null.
  const Runs* runs_;
};

}  // namespace tailors::internal

#endif  // TAILORS_TILING_LOCATOR_H_
