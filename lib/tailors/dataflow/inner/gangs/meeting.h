#ifndef TAILORS_DATAFLOW_INNER_GANGS_MEETING_H_
#define TAILORS_DATAFLOW_INNER_GANGS_MEETING_H_

#include <vector>

#include "tailors/dataflow/inner/gangs/held_tiles.h"

namespace tailors::internal::inner {

// One gang with one GLB tile of B, as far as the tiles' sizes tell. It groups A's PE tiles into
// holdings and B's into columns, and drops the tiles that match none of the other operand.
class Meeting {
 public:
  struct Column {
    Index row = 0;  // In the grid of B's PE tiles.
    Span tiles;     // See TilesOf().
    Count nonzeros = 0;
  };

  // `held` must outlive this object. `b_tiles` are those in its slabs, in row-major order.
  Meeting(const HeldTiles& held, bool strips, std::vector<TileFinder::PeTile> b_tiles);

  std::span<const Holding> holdings() const { return holdings_; }
  Index HolderOf(Count holding) const { return holders_[holding]; }
  std::span<const Column> columns() const { return columns_; }  // In row-major order.
  std::span<const TileFinder::PeTile> TilesOf(const Column& column) const {
    return std::span(b_tiles_).subspan(column.tiles.begin, column.tiles.size());
  }

  // The range of rows of PE tiles that the columns span. There must be a column.
  Span tile_rows() const { return {columns_.front().row, columns_.back().row + 1}; }

  // The column of B's PE tile in this row of tiles and this slab, which must match a tile of A.
  Index ColumnAt(Index row, Index slab) const {
    const Index* const first = first_of_row_.data() + (row - columns_[0].row);
    return first[1] - first[0] == 1 ? first[0] : Search({first[0], first[1]}, slab);
  }

  // The holdings that a column meets.
  Span HoldingsOf(const Column& column) const {
    return streams_[strips_ ? 0 : b_tiles_[column.tiles.begin].slab - held_.slabs().begin];
  }

  // What a trace stores of a column, but for its steps and outputs.
  GangColumn Stored(const Column& column) const;

 private:
  Index Search(Span among, Index slab) const;
  void AddHoldings(const std::vector<Count>& b_by_slab);

  const HeldTiles& held_;
  bool strips_;
  std::vector<TileFinder::PeTile> b_tiles_;
  std::vector<Count> nonzeros_after_;  // For each of `b_tiles_`: see GangColumn.
  std::vector<Column> columns_;
  std::vector<Index> first_of_row_;  // The first column of each of tile_rows(), and then the end.
  std::vector<Holding> holdings_;
  std::vector<Index> holders_;  // Of each holding.
  // A *stream* is the holdings that all get the same columns: all the gang's strips, or its single
  // tiles in one slab.
  std::vector<Span> streams_;
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_MEETING_H_
