// Plans the time simulator's gangs, one band at a time.
//
// The band's PE tiles are grouped into gangs and holdings, and B's into columns, by the rules of
// gangs/rules.h. Every pair of PE tiles is then visited and every multiply is made, which gives
// each block's exact steps, new outputs and spills.
#include "tailors/dataflow/inner/check/planner.h"

#include <algorithm>

#include "tailors/dataflow/inner/gangs/rules.h"
#include "tailors/product/skip_ahead.h"

namespace tailors::internal::inner {
namespace {

// Where the items of one band begin and end.
template <typename Item, typename BandOf>
std::pair<size_t, size_t> PlacesOf(Count band, std::span<const Item> items, BandOf band_of) {
  return {std::ranges::lower_bound(items, band, {}, band_of) - items.begin(),
          std::ranges::upper_bound(items, band, {}, band_of) - items.begin()};
}

void PutHeaviestFirst(std::vector<PlannedColumn>& columns, Intersection intersection) {
  std::vector<ColumnKey> keys;
  keys.reserve(columns.size());
  for (const PlannedColumn& column : columns) {
    keys.push_back({0, column.row});
    for (const PlannedBlock& block : column.blocks)
      keys.back().work += intersection == Intersection::kIdeal ? block.steps : block.merge_steps;
  }
  std::vector<PlannedColumn> sorted;
  sorted.reserve(columns.size());
  for (const size_t i : OrderOfColumns(keys)) sorted.push_back(std::move(columns[i]));
  columns = std::move(sorted);
}

}  // namespace

Planner::Planner(Extents whole, const Cutters& cutters, const Architecture& architecture)
    : machine_(architecture),
      cutters_(cutters),
      splits_k_(cutters.growth || (cutters.glb_a.run == 0 && cutters.glb_a.inner.k < whole.k)),
      b_by_k_(whole.k),
      reached_before_(whole.n),
      reached_now_(whole.n) {}

void Planner::BeginStayOfB(Count n1, const TimedTile& b) {
  if (std::exchange(n1_, n1) != n1) {
    reached_.clear();
    held_.clear();
  }
  for (const Index k : std::exchange(ks_of_b_, {})) b_by_k_[k].clear();
  b_ = &b;
  b_seats_.resize(b.tiles().size());
  for (const TimedTile::Fiber& fiber : b.fibers()) {
    for (const Index k : b.KsOf(fiber)) {
      if (b_by_k_[k].empty()) ks_of_b_.push_back(k);
      b_by_k_[k].push_back({fiber.row, static_cast<Index>(fiber.tile)});
    }
  }
}

Count Planner::Bands(const TimedTile& a) const {
  return a.tiles().back().rank / BandRows(machine_) + 1;
}

std::span<const size_t> Planner::TilesOfB(Count slab) const {
  const auto found = b_->tiles_by_slab().find(slab);
  return found == b_->tiles_by_slab().end() ? std::span<const size_t>() : found->second;
}

PlannedBlock& Planner::BlockOf(size_t a_tile, size_t b_tile) {
  PlannedColumn& column = gangs_[a_seats_[a_tile].gang].columns[b_seats_[b_tile]];
  return column.blocks[a_seats_[a_tile].place - column.first_holding];
}

PlannedOutputs& Planner::OutputsOf(size_t a_tile, size_t b_tile) {
  return cutters_.strips ? BlockOf(a_tile, b_tile).outputs : gangs_.back().at_the_end;
}

// Adds to the last gang a holding for each row of A's tiles in `slabs`, and a column for each row
// of B's. Slabs in which B has no tile are skipped.
void Planner::AddStream(const TimedTile& a, std::span<const Slab> slabs) {
  std::map<Count, std::vector<size_t>> a_rows;
  std::map<Count, std::vector<size_t>> b_rows;
  for (const auto& [slab, a_tiles] : slabs) {
    if (TilesOfB(slab).empty()) continue;
    for (const size_t tile : a_tiles) a_rows[a.tiles()[tile].row].push_back(tile);
    for (const size_t tile : TilesOfB(slab)) b_rows[b_->tiles()[tile].row].push_back(tile);
  }
  PlannedGang& gang = gangs_.back();
  for (const auto& [row, tiles] : b_rows) {
    PlannedColumn column{
        row, gang.holdings.size(), {}, {}, std::vector<PlannedBlock>(a_rows.size())};
    for (const size_t tile : tiles) {
      b_seats_[tile] = gang.columns.size();
      (column.whole += b_->tiles()[tile].head.parcel) += b_->tiles()[tile].tail.parcel;
      column.tail += b_->tiles()[tile].tail.parcel;
    }
    gang.columns.push_back(std::move(column));
  }
  for (const auto& [row, tiles] : a_rows) {
    PlannedHolding& holding = gang.holdings.emplace_back();
    for (const size_t tile : tiles) {
      a_seats_[tile] = {gangs_.size() - 1, gang.holdings.size() - 1};
      holding.head += a.tiles()[tile].head.parcel;
      holding.tail += a.tiles()[tile].tail.parcel;
      holding.rows += a.tiles()[tile].fibers.size();
    }
  }
}

// For each pair of PE tiles, adds to its block the nonzeros of B that it receives, the partial
// outputs that it reads back, and its skip-ahead steps.
void Planner::MeetTiles(const TimedTile& a, std::span<const Slab> slabs) {
  for (const auto& [slab, a_tiles] : slabs) {
    for (const size_t j : TilesOfB(slab)) {
      const TimedTile::PeTile& y = b_->tiles()[j];
      for (const size_t i : a_tiles) {
        const TimedTile::PeTile& x = a.tiles()[i];
        PlannedBlock& block = BlockOf(i, j);
        (block.received += y.head.parcel) += y.tail.parcel;
        if (const auto held = held_.find({m1_, x.row, y.row});
            held != held_.end() && std::exchange(held->second.last_band, bands_) != bands_)
          OutputsOf(i, j).spilled += held->second.outputs;
        if (machine_.intersection != Intersection::kSkipAhead) continue;
        block.merge_steps +=
            MergeSteps({x.nonzeros(), x.fibers.size()}, {y.nonzeros(), y.fibers.size()});
        for (const size_t a_row : x.fibers) {
          for (const size_t b_row : y.fibers)
            block.steps += SkipAheadSteps(a.KsOf(a.fibers()[a_row]), b_->KsOf(b_->fibers()[b_row]));
        }
      }
    }
  }
}

// Counts the partial outputs that the blocks of one grown tile of A read back. Those blocks differ
// from one range of K to the next, so the outputs are looked up by their coordinates.
void Planner::ReadBackGrownBlocks(const TimedTile& a, size_t a_tile) {
  const std::vector<size_t>& fibers = a.tiles()[a_tile].fibers;
  const std::span<const TimedTile::Fiber> columns = b_->fibers();
  for (Index m = a.fibers()[fibers.front()].row; m <= a.fibers()[fibers.back()].row; ++m) {
    const auto row = reached_.find(m);
    if (row == reached_.end()) continue;
    for (const Index n : row->second) {
      const auto next = std::ranges::lower_bound(columns, n, {}, &TimedTile::Fiber::row);
      if (next == columns.end()) continue;
      if (next->row == n || (next != columns.begin() && next[-1].tile == next->tile))
        ++OutputsOf(a_tile, next->tile).spilled;
    }
  }
}

// Makes every multiply of `fibers`, to count new outputs and, under ideal intersection, steps.
void Planner::Multiply(const TimedTile& a, std::span<const TimedTile::Fiber> fibers) {
  const bool ideal = machine_.intersection == Intersection::kIdeal;
  Index row = kMaxIndex;
  std::vector<Index>* history = nullptr;
  for (const TimedTile::Fiber& fiber : fibers) {
    if (std::exchange(row, fiber.row) != fiber.row) {
      ++stamp_;
      history = splits_k_ ? &reached_[row] : nullptr;
      if (history != nullptr) {
        for (const Index n : *history) reached_before_[n] = stamp_;
      }
    }
    for (const Index k : a.KsOf(fiber)) {
      multiplies_ += b_by_k_[k].size();
      for (const Match match : b_by_k_[k]) {
        if (ideal) ++BlockOf(fiber.tile, match.tile).steps;
        if (std::exchange(reached_now_[match.n], stamp_) == stamp_) continue;
        ++opened_by_[fiber.tile];
        if (reached_before_[match.n] == stamp_) continue;
        ++OutputsOf(fiber.tile, match.tile).fresh;
        if (history == nullptr) continue;
        history->push_back(match.n);
        if (!cutters_.growth)
          ++held_[{m1_, a.tiles()[fiber.tile].row, b_->tiles()[match.tile].row}].outputs;
      }
    }
  }
}

// Adds the spills of rows of blocks that have more outputs open than their share of the GLB.
void Planner::CountOverflow(const TimedTile& a, size_t first_tile, size_t last_tile) {
  Count open = 0;
  for (size_t i = first_tile; i < last_tile; ++i) {
    if (i > first_tile && a.tiles()[i].row != a.tiles()[i - 1].row) open = 0;
    if (open > cutters_.outputs_per_row && !TilesOfB(a.tiles()[i].slab).empty())
      gangs_.back().at_the_end.spilled += open - cutters_.outputs_per_row;
    open += opened_by_[i];
  }
}

std::vector<PlannedGang> Planner::PlanBand(Count m1, const TimedTile& a, Count band) {
  m1_ = m1;
  ++bands_;
  const auto band_of = [&](const TimedTile::PeTile& tile) {
    return tile.rank / BandRows(machine_);
  };
  const auto [first_tile, last_tile] = PlacesOf(band, a.tiles(), band_of);
  a_seats_.resize(std::max(a_seats_.size(), last_tile));
  opened_by_.resize(a_seats_.size());
  std::map<Count, std::vector<size_t>> by_slab;
  for (size_t i = first_tile; i < last_tile; ++i) {
    by_slab[a.tiles()[i].slab].push_back(i);
    opened_by_[i] = 0;
  }
  const std::vector<Slab> slabs(by_slab.begin(), by_slab.end());

  gangs_.assign(1, {});
  if (cutters_.strips) {
    AddStream(a, slabs);
  } else {
    Count held = 0;
    for (const Slab& slab : slabs) {
      if (held += slab.second.size(); held > GangTiles(machine_)) {
        held = slab.second.size();
        gangs_.emplace_back();
      }
      AddStream(a, {&slab, 1});
    }
  }
  MeetTiles(a, slabs);
  for (size_t i = first_tile; cutters_.growth && i < last_tile; ++i) ReadBackGrownBlocks(a, i);
  const auto [first_fiber, last_fiber] =
      PlacesOf(band, a.fibers(),
               [&](const TimedTile::Fiber& fiber) { return band_of(a.tiles()[fiber.tile]); });
  Multiply(a, a.fibers().subspan(first_fiber, last_fiber - first_fiber));
  if (!cutters_.strips) CountOverflow(a, first_tile, last_tile);
  for (PlannedGang& gang : gangs_) PutHeaviestFirst(gang.columns, machine_.intersection);
  return std::move(gangs_);
}

}  // namespace tailors::internal::inner
