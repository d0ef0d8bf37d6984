#ifndef TAILORS_DATAFLOW_INNER_GANGS_MATCHES_H_
#define TAILORS_DATAFLOW_INNER_GANGS_MATCHES_H_

#include <vector>

#include "tailors/dataflow/inner/gangs/column_sample.h"

namespace tailors::internal::inner {

// Finds the nonzeros of a sparse B that a gang multiplies, in one GLB tile, and from them the exact
// multiplies of its columns and blocks. Each thread needs its own.
class Matches {
 public:
  // All three arguments must outlive this object.
  Matches(const Workload& workload, const TilingTrace& trace, const HeldTiles& held);

  // Call this after each HeldTiles::MoveTo().
  void BeginGang();

  // Reads B's rows within the meeting. If `by_column`, it adds each column's multiplies to `keys`
  // and prepares for AddBlocks(). If `by_fiber`, it prepares for MultipliesOfFiber(). Returns the
  // work that this took.
  double Find(const Meeting& meeting, bool by_column, bool by_fiber, std::span<ColumnKey> keys);

  // Adds to `work` the blocks of its columns, which must be those `drawn`. Returns the work.
  double AddBlocks(const Meeting& meeting, std::span<const DrawnColumn> drawn, GangWork& work);

  // The multiplies of B's column `n` with the gang's rows, in this GLB slab and in earlier ones.
  Count MultipliesOfFiber(Index n) const { return by_fiber_[n - n_.begin]; }

 private:
  // A row of B that the gang uses. Its ends are copied here, since most rows of a banded matrix lie
  // wholly outside a given tile.
  struct RowOfB {
    Index first = 0;
    Index last = 0;
    const HeldTiles::UsedK* used = nullptr;
  };

  // So many nonzeros of one column, all at one k.
  struct Match {
    Index column = 0;
    Index nonzeros = 0;
    const HeldTiles::UsedK* used = nullptr;
  };

  Span FibersOf(const Meeting::Column& column) const {
    return locator_.RowsOf({column.row, column.row + 1});
  }
  Count ReadColumn(const Meeting::Column& column);
  std::vector<size_t> SortMatches(const Meeting& meeting, std::span<const DrawnColumn> drawn);
  void MapRowsToTiles(const Meeting& meeting);
  template <typename Visit>
  void ForEachRowWithin(Visit visit) const;
  template <typename TileRowOf>
  void AddMatches(const Meeting& meeting, const HeldTiles::UsedK& used, std::span<const Index> ns,
                  TileRowOf tile_row_of, std::span<ColumnKey> keys);

  const Workload& workload_;
  const HeldTiles& held_;
  const Nest* nest_;  // Null unless B's tiles are on a grid.
  TileLocator locator_;
  Buffer<RowOfB> rows_;
  double used_of_b_ = 0;  // The nonzeros in those rows.
  bool reads_columns_ = false;
  std::vector<Index> counts_;  // For ReadColumn(), by place after HeldTiles::Unused().
  Span n_;
  // Off a grid, the row of tiles that each n is in, or kMaxIndex where two runs share it.
  Buffer<Index> tile_row_of_n_;
  Buffer<Count> by_fiber_;
  Buffer<Match> matches_;
  Buffer<Match> sorted_;
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_MATCHES_H_
