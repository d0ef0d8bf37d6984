#include "tailors/dataflow/inner/gangs/meeting.h"

#include <algorithm>

namespace tailors::internal::inner {

Meeting::Meeting(const HeldTiles& held, bool strips, std::vector<TileFinder::PeTile> b_tiles)
    : held_(held), strips_(strips), b_tiles_(std::move(b_tiles)) {
  std::erase_if(b_tiles_, [&](const auto& tile) { return held.OfSlab(tile.slab).tiles.empty(); });
  std::vector<Count> by_slab(held.slabs().size());
  nonzeros_after_.resize(b_tiles_.size());
  for (size_t i = b_tiles_.size(); i-- > 0;) {
    Count& after = by_slab[b_tiles_[i].slab - held.slabs().begin];
    nonzeros_after_[i] = std::exchange(after, after + b_tiles_[i].load.occupancy);
  }
  for (Index i = 0; i < b_tiles_.size(); ++i) {
    const Index row = b_tiles_[i].row;
    while (first_of_row_.size() <= row - b_tiles_[0].row)
      first_of_row_.push_back(static_cast<Index>(columns_.size()));
    if (!strips || columns_.empty() || columns_.back().row != row)
      columns_.push_back({row, {i, i}});
    ++columns_.back().tiles.end;
    columns_.back().nonzeros += b_tiles_[i].load.occupancy;
  }
  first_of_row_.push_back(static_cast<Index>(columns_.size()));
  AddHoldings(by_slab);
}

void Meeting::AddHoldings(const std::vector<Count>& b_by_slab) {
  const auto add = [&](const HeldTiles::Tile& tile) {
    if (b_by_slab[tile.slab - held_.slabs().begin] == 0) return;
    if (holders_.empty() || holders_.back() != tile.holder) {
      holders_.push_back(tile.holder);
      holdings_.push_back({.position = tile.position});
    }
    holdings_.back().nonzeros += tile.load.occupancy;
    holdings_.back().fibers += tile.load.fibers;
  };
  const auto end_stream = [&] {
    streams_.push_back(
        {streams_.empty() ? 0 : streams_.back().end, static_cast<Index>(holders_.size())});
  };
  if (strips_) {
    for (const HeldTiles::Tile& tile : held_.tiles()) add(tile);
    return end_stream();
  }
  for (Index slab = held_.slabs().begin; slab < held_.slabs().end; ++slab) {
    for (const Index tile : held_.OfSlab(slab).tiles) add(held_.tiles()[tile]);
    end_stream();
  }
}

// Only single tiles have several columns in a row. Each column is then one of `b_tiles_`.
Index Meeting::Search(Span among, Index slab) const {
  const auto first = b_tiles_.begin();
  return static_cast<Index>(std::ranges::lower_bound(first + among.begin, first + among.end, slab,
                                                     {}, &TileFinder::PeTile::slab) -
                            first);
}

GangColumn Meeting::Stored(const Column& column) const {
  const Span holdings = HoldingsOf(column);
  const bool one_slab = !strips_ || held_.slabs().size() == 1;
  GangColumn stored{.first_holding = holdings.begin,
                    .holdings = holdings.size(),
                    .nonzeros = column.nonzeros,
                    .slab = one_slab ? b_tiles_[column.tiles.begin].slab : GangColumn::kManySlabs,
                    .nonzeros_after = nonzeros_after_[column.tiles.begin]};
  for (const TileFinder::PeTile& tile : TilesOf(column)) {
    stored.fibers += tile.load.fibers;
    stored.received += tile.load.occupancy * held_.OfSlab(tile.slab).tiles.size();
  }
  return stored;
}

}  // namespace tailors::internal::inner
