#ifndef TAILORS_DATAFLOW_INNER_GANGS_MEETING_H_
#define TAILORS_DATAFLOW_INNER_GANGS_MEETING_H_

#include <deque>
#include <vector>

#include "tailors/base/buffer.h"
#include "tailors/dataflow/inner/gangs/gang_side.h"

namespace tailors::internal::inner {

// A gang's tiles of A and the tiles of B that match them, sorted into holdings and columns. A meter
// adds the steps and the outputs.
class Meeting {
 public:
  struct Column {
    Index row = 0;  // Of B's tiles.
    GangColumn stored;
    Count longest_block = 0;
    double new_outputs = 0;
    double spilled = 0;
  };

  // The tiles of A in one holding, and the columns that it meets, which are in rising order of row.
  struct Holder {
    std::vector<const GangTile*> tiles;
    Span columns;
  };

  // `a_tiles` must outlive it. `first_b_row` is the first row of tiles in B's GLB tile.
  Meeting(Span slabs, bool strips, std::span<const GangTile> a_tiles, std::vector<GangTile> b_tiles,
          Index first_b_row);

  Span slabs() const { return slabs_; }
  std::span<const Holder> holders() const { return holders_; }
  std::span<GangTile> b_tiles() { return b_tiles_; }
  std::span<Column> columns() { return columns_; }

  // The column of `among` that has that row of B's tiles. There must be one.
  Index Find(Span among, Index row) const;

  // To be called once for each block that has any steps.
  void SetSteps(size_t holding, Index column, Count steps);

  // Puts the columns in the order of sending. If they are more than `most_columns`, neighbours in
  // that order are merged.
  GangWork Finish(Count most_columns) &&;

 private:
  struct Block {
    Index holding = 0;
    Index column = 0;
    Count steps = 0;
  };

  void AddStream(std::span<const GangTile* const> a_tiles,
                 std::span<const GangTile* const> b_tiles);

  Span slabs_;
  bool strips_;
  Index first_b_row_;
  std::vector<GangTile> b_tiles_;
  std::vector<Count> a_tiles_by_slab_;
  std::vector<Holder> holders_;
  std::vector<Holding> holdings_;
  Buffer<Column> columns_;
  std::deque<Block> blocks_;
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_MEETING_H_
