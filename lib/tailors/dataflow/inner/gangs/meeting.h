#ifndef TAILORS_DATAFLOW_INNER_GANGS_MEETING_H_
#define TAILORS_DATAFLOW_INNER_GANGS_MEETING_H_

#include <deque>
#include <vector>

#include "tailors/base/buffer.h"
#include "tailors/dataflow/inner/gangs/gang_side.h"

namespace tailors::internal::inner {

// One gang with one GLB tile of B, while it is being measured. It groups A's PE tiles into holdings
// and B's into columns, and drops tiles that match none of the other operand. GangMeter then adds
// the steps and the outputs, and Finish() gives the form that a trace stores.
class Meeting {
 public:
  struct Column {
    Index row = 0;  // In the grid of B's PE tiles.
    GangColumn stored;
    Count longest_block = 0;
    double new_outputs = 0;
    double spilled = 0;
  };

  // The PE tiles of one holding, and the range of columns() that it meets. Those columns are in
  // rising order of `row`.
  struct Holder {
    std::vector<const GangTile*> tiles;
    Span columns;
  };

  // `a_tiles` must outlive this object. `first_b_row` is the first row of PE tiles in B's GLB tile.
  Meeting(Span slabs, bool strips, std::span<const GangTile> a_tiles, std::vector<GangTile> b_tiles,
          Index first_b_row);

  Span slabs() const { return slabs_; }
  std::span<const Holder> holders() const { return holders_; }
  std::span<GangTile> b_tiles() { return b_tiles_; }
  std::span<Column> columns() { return columns_; }

  // The index of the column in the range `among` that has this `row`. There must be one.
  Index Find(Span among, Index row) const;

  // To be called once for each block that has any steps.
  void SetSteps(size_t holding, Index column, Count steps);

  // Puts the columns in the order in which they are sent. If there are more than `most_columns`,
  // the lighter ones are merged with their neighbours in that order that meet the same holdings.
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
  std::vector<Count> a_tiles_by_slab_;  // How many tiles the gang has in each of `slabs_`.
  std::vector<Holder> holders_;
  std::vector<Holding> holdings_;
  Buffer<Column> columns_;
  std::deque<Block> blocks_;
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_MEETING_H_
