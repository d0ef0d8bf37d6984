#include "tailors/dataflow/inner/gangs/meeting.h"

#include <algorithm>

#include "tailors/dataflow/inner/gangs/rules.h"

namespace tailors::internal::inner {
namespace {

void Merge(const GangColumn& part, GangColumn& sum) {
  for (const auto field : {&GangColumn::merged, &GangColumn::nonzeros, &GangColumn::fibers,
                           &GangColumn::received, &GangColumn::new_outputs, &GangColumn::spilled})
    sum.*field += part.*field;
}

GangColumn Rounded(const Meeting::Column& column) {
  GangColumn stored = column.stored;
  stored.new_outputs =
      column.new_outputs > 0 ? static_cast<Count>(std::llround(column.new_outputs)) : 0;
  stored.spilled = column.spilled > 0 ? static_cast<Count>(std::llround(column.spilled)) : 0;
  return stored;
}

}  // namespace

Meeting::Meeting(Span slabs, bool strips, std::span<const GangTile> a_tiles,
                 std::vector<GangTile> b_tiles, Index first_b_row)
    : slabs_(slabs),
      strips_(strips),
      first_b_row_(first_b_row),
      b_tiles_(std::move(b_tiles)),
      a_tiles_by_slab_(slabs.size()) {
  for (const GangTile& tile : a_tiles) ++a_tiles_by_slab_[tile.slab - slabs.begin];
  std::erase_if(b_tiles_, [&](const GangTile& tile) {
    return a_tiles_by_slab_[tile.slab - slabs.begin] == 0;
  });

  // A *stream* is a set of holdings that all get the same columns: all the gang's strips, or its
  // single tiles in one slab.
  struct Stream {
    std::vector<const GangTile*> a;
    std::vector<const GangTile*> b;
  };
  std::vector<Stream> streams(strips ? 1 : slabs.size());
  const auto stream_of = [&](const GangTile& tile) -> Stream& {
    return streams[strips ? 0 : tile.slab - slabs.begin];
  };
  std::vector<bool> matched(slabs.size());
  for (const GangTile& tile : b_tiles_) {
    matched[tile.slab - slabs.begin] = true;
    stream_of(tile).b.push_back(&tile);
  }
  for (const GangTile& tile : a_tiles) {
    if (matched[tile.slab - slabs.begin]) stream_of(tile).a.push_back(&tile);
  }
  columns_.reserve(strips && !b_tiles_.empty() ? b_tiles_.back().row - b_tiles_[0].row + 1
                                               : b_tiles_.size());
  for (const Stream& stream : streams) {
    if (!stream.b.empty()) AddStream(stream.a, stream.b);
  }
}

// Adds the holdings and columns of one stream: one for each row of tiles on either side.
void Meeting::AddStream(std::span<const GangTile* const> a_tiles,
                        std::span<const GangTile* const> b_tiles) {
  const size_t first_holding = holders_.size();
  for (const GangTile* tile : a_tiles) {
    if (holders_.size() == first_holding || holders_.back().tiles[0]->row != tile->row) {
      holders_.emplace_back();
      holdings_.push_back({.position = tile->position});
    }
    holders_.back().tiles.push_back(tile);
    holdings_.back().nonzeros += tile->nonzeros;
    holdings_.back().fibers += tile->fibers;
  }

  const size_t first_column = columns_.size();
  const bool one_slab = !strips_ || slabs_.size() == 1;
  for (const GangTile* tile : b_tiles) {
    if (columns_.size() == first_column || columns_.back().row != tile->row) {
      columns_.push_back({tile->row,
                          {.first_holding = first_holding,
                           .holdings = holders_.size() - first_holding,
                           .merged = 1,
                           .slab = one_slab ? tile->slab : GangColumn::kManySlabs,
                           .slab_nonzeros = b_tiles[0]->position + b_tiles[0]->nonzeros,
                           .nonzeros_after = tile->position}});
    }
    GangColumn& column = columns_.back().stored;
    column.nonzeros += tile->nonzeros;
    column.fibers += tile->fibers;
    column.received += tile->nonzeros * a_tiles_by_slab_[tile->slab - slabs_.begin];
  }
  for (Holder& holder : std::span(holders_).subspan(first_holding))
    holder.columns = {static_cast<Index>(first_column), static_cast<Index>(columns_.size())};
}

Index Meeting::Find(Span among, Index row) const {
  const Index if_no_gaps = among.begin + (row - columns_[among.begin].row);
  if (if_no_gaps < among.end && columns_[if_no_gaps].row == row) return if_no_gaps;
  const auto first = columns_.begin();
  return static_cast<Index>(
      std::ranges::lower_bound(first + among.begin, first + among.end, row, {}, &Column::row) -
      first);
}

void Meeting::SetSteps(size_t holding, Index column, Count steps) {
  blocks_.push_back({static_cast<Index>(holding), column, steps});
  columns_[column].longest_block = std::max(columns_[column].longest_block, steps);
}

GangWork Meeting::Finish(Count most_columns) && {
  std::vector<ColumnKey> keys;
  keys.reserve(columns_.size());
  for (const Column& column : columns_)
    keys.push_back({column.longest_block, column.row - first_b_row_});

  GangWork work;
  // The first `apart` columns to be sent have the longest blocks, and are not merged. The rest are
  // merged `together` at a time, within each stream.
  const Count apart = most_columns / 3;
  const Count together =
      CeilDiv(std::max(columns_.size(), most_columns) - apart, most_columns - apart);
  // The order of sending jumps about among the columns, which are large. So this pass only assigns
  // each column its entry in `work.columns`, and the merging is done afterwards in memory order.
  struct Entry {
    Index column = 0;
    Count room = 0;
  };
  // For each stream, the entry that is being filled. A stream is known by its first holding.
  std::vector<Entry> open(holdings_.size());
  Buffer<Index> stream_of(columns_.size());
  for (size_t i = 0; i < columns_.size(); ++i)
    stream_of[i] = static_cast<Index>(columns_[i].stored.first_holding);
  Buffer<Index> entry_of(columns_.size());
  std::vector<size_t> leaders;     // The first column of each entry.
  std::vector<size_t> first_step;  // Where each entry's blocks begin in `work.steps`.
  for (const size_t i : OrderOfColumns(keys)) {
    Entry& entry = open[stream_of[i]];
    if (entry.room == 0) {
      entry = {static_cast<Index>(leaders.size()), leaders.size() < apart ? 1 : together};
      leaders.push_back(i);
      first_step.push_back(work.steps.size());
      work.steps.resize(work.steps.size() + columns_[i].stored.holdings);
      work.columns.push_back(Rounded(columns_[i]));
    }
    --entry.room;
    entry_of[i] = entry.column;
  }
  for (size_t i = 0; i < columns_.size(); ++i) {
    if (leaders[entry_of[i]] != i) Merge(Rounded(columns_[i]), work.columns[entry_of[i]]);
  }
  for (const Block& block : blocks_) {
    const Index merged = entry_of[block.column];
    work.steps[first_step[merged] + block.holding - work.columns[merged].first_holding] +=
        block.steps;
  }
  work.holdings = std::move(holdings_);
  return work;
}

}  // namespace tailors::internal::inner
