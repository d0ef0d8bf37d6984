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

  // Call this after each HeldTiles::Read().
  void BeginGang() { has_rows_ = false; }

  // Reads B's rows within the meeting. If `by_column`, it adds each column's multiplies to `keys`
  // and prepares for AddBlocks(). If `by_fiber`, it prepares for ForEachFiber(). Returns the
  // work that this took.
  double Find(const Meeting& meeting, bool by_column, bool by_fiber, std::span<ColumnKey> keys);

  // Adds to `work` the blocks of its columns, which must be those `drawn`. Returns the work.
  double AddBlocks(const Meeting& meeting, std::span<const DrawnColumn> drawn, GangWork& work);

  // The columns of B that a column of the meeting holds, wholly or in part.
  Span FibersOf(size_t column) const { return fibers_[column]; }

  // Calls visit(n, multiplies) for B's columns `ns`, in order. The multiplies are those with the
  // gang's rows, in this GLB slab and in earlier ones. Columns that have none may be left out. Not
  // for a column that runs cut.
  template <typename Visit>
  void ForEachFiber(Span ns, Visit visit) const {
    if (!by_fiber_.empty()) {
      for (Index n = ns.begin; n < ns.end; ++n) visit(n, by_fiber_[n - n_.begin]);
      return;
    }
    for (auto fiber = std::ranges::lower_bound(few_fibers_, std::pair(ns.begin, Count{0}));
         fiber != few_fibers_.end() && fiber->first < ns.end; ++fiber)
      visit(fiber->first, fiber->second);
  }

 private:
  // A row of B that the gang uses. Its ends are copied here, since most rows of a banded matrix lie
  // wholly outside a given tile.
  struct RowOfB {
    Index first = 0;
    Index last = 0;
    const HeldTiles::UsedK* used = nullptr;
  };

  // The nonzeros that one column has at one k.
  struct Match {
    Index column = 0;
    Index nonzeros = 0;
    const HeldTiles::UsedK* used = nullptr;
  };

  void ListRowsOfB();
  bool ColumnsAreCheaper(bool by_column);
  double FindByRows(const Meeting& meeting, bool by_column, bool by_fiber,
                    std::span<ColumnKey> keys);
  double FindInFlatTiles(const Meeting& meeting, std::span<ColumnKey> keys);
  double WorkToReadColumns() const;
  double FindByColumns(const Meeting& meeting, bool by_column, std::span<ColumnKey> keys);
  std::span<const Match> CountHits(Index column);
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
  bool grown_;
  TileLocator locator_;
  bool has_rows_ = false;  // Whether the next two members are those of this gang.
  Buffer<RowOfB> rows_;
  double used_of_b_ = 0;        // The nonzeros in those rows.
  bool reads_columns_ = false;  // If so, the next three members stand in for `matches_`.
  // A *hit* is a nonzero of B at a k that the gang uses in its slab. It is listed as the place of
  // that k, column by column.
  Buffer<Index> hits_;
  std::vector<size_t> first_hits_;  // Of each column, and then the end.
  std::vector<Index> counts_;       // For CountHits(), by the place of k.
  Buffer<Count> running_;           // The multiplies before each nonzero of one column.
  Span n_;
  std::vector<Span> fibers_;
  // Off a grid, the row of tiles that each n is in, or kMaxIndex where two runs share it.
  Buffer<Index> tile_row_of_n_;
  // The multiplies of each of B's columns in `n_`. If very few have any, only those are listed.
  Buffer<Count> by_fiber_;
  std::vector<std::pair<Index, Count>> few_fibers_;
  Buffer<Match> matches_;
  Buffer<Match> sorted_;
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_MATCHES_H_
