// Grows DRT's tiles, by the rules in grown.h, in three stages:
//
// 1. ColumnMeter measures B's micro tiles in parallel. PanelCutter takes them in order, since each
//    panel begins where the last one ended, and cuts B into its GLB tiles.
// 2. For each tile of B, in parallel, RowsOfA totals each row of A over the tile's live values
//    of k. Those rows are packed greedily into GLB tiles and PE tiles, and the tile's own columns
//    into PE tiles.
// 3. Assembled() numbers each operand's tiles, and makes a TileSet of them.
#include "tailors/tiling/grown.h"

#include <atomic>

#include "tailors/base/bits.h"
#include "tailors/base/job.h"
#include "tailors/base/memory.h"
#include "tailors/base/parallel.h"
#include "tailors/tiling/occupancy.h"
#include "tailors/tiling/slab_sums.h"

namespace tailors::internal {
namespace {

// The size of one unit that a tile can grow by: a row or column, a micro tile, or a row of micro
// tiles.
struct Measured {
  Index place = 0;  // The unit's index along the dimension in which the tile grows.
  Count nonzeros = 0;
  Count cost = 0;  // The room that it takes in the GLB, in the unit of Growth::glb_a and glb_b.
};

// What has been measured of an operand.
struct MicroCounts {
  Count tiles = 0;
  Count rows = 0;
};

// Totals the nonzeros of a pattern by column, over some of its rows of micro tiles. Callers pass
// the pattern whose columns are the dimension that they cut: for A, that is the transpose. Each
// thread needs its own.
class MicroMeter {
 public:
  MicroMeter(const Pattern& pattern, MicroPrices prices)
      : pattern_(pattern),
        prices_(prices),
        sums_(pattern.cols()),
        tile_seen_(CeilDiv(pattern.cols(), Growth::kMicroSide)),
        column_seen_(prices.index > 0 ? pattern.cols() : 0) {}

  // Measures each column in the range `columns` over the rows of micro tiles `micro_rows`, and
  // returns the nonempty ones in rising order. Adds the nonempty micro tiles to `seen`.
  std::vector<Measured> Columns(std::span<const Index> micro_rows, Span columns,
                                MicroCounts& seen) {
    // A column's sum has its nonzeros in the low 32 bits, and its indices of metadata in the
    // high 32. A micro tile's own indices are charged to the column in which it is first seen.
    sums_.Add([&](auto add) {
      for (const Index micro : micro_rows) {
        const Count stamp = ++stamp_;
        const Span rows = MicroSpan(micro, pattern_.rows());
        for (Index row = rows.begin; row < rows.end; ++row) {
          for (const Index column : RowWithin(pattern_, row, columns)) {
            const Count tiles =
                std::exchange(tile_seen_[column / Growth::kMicroSide], stamp) != stamp ? 1 : 0;
            const Count fibers =
                prices_.index > 0 && std::exchange(column_seen_[column], stamp) != stamp ? 1 : 0;
            seen.tiles += tiles;
            seen.rows += fibers;
            add(column, prices_.IndicesOf(tiles, fibers) << 32 | 1);
          }
        }
      }
    });
    std::vector<Measured> found;
    found.reserve(sums_.size());
    sums_.Drain([&](Index column, Count sum) {
      const Count nonzeros = static_cast<uint32_t>(sum);
      found.push_back({column, nonzeros, prices_.Of(sum >> 32, nonzeros)});
    });
    return found;
  }

 private:
  const Pattern& pattern_;
  MicroPrices prices_;
  SlabSums<Count> sums_;
  // A micro tile or column has been seen in the current row of micro tiles if its entry is
  // `stamp_`.
  std::vector<Count> tile_seen_;
  std::vector<Count> column_seen_;
  Count stamp_ = 0;
};

// Sums sorted `items` in groups of `side` places, as from rows to rows of micro tiles. The place of
// a sum is the index of its group.
std::vector<Measured> Joined(std::span<const Measured> items, Index side) {
  std::vector<Measured> joined;
  for (const Measured& item : items) {
    if (joined.empty() || joined.back().place != item.place / side)
      joined.push_back({item.place / side});
    joined.back().nonzeros += item.nonzeros;
    joined.back().cost += item.cost;
  }
  return joined;
}

// How many of the first `items` fit in `room` together, by their member `size`. It is at least one,
// even if the first item does not fit.
size_t Fitting(std::span<const Measured> items, Count Measured::*size, Count room) {
  size_t count = 1;
  for (Count used = items[0].*size; count < items.size(); ++count) {
    used += items[count].*size;
    if (used > room) break;
  }
  return count;
}

// Measures the micro tiles of B, a column of them at a time. Each thread needs its own.
class ColumnMeter {
 public:
  struct Column {
    std::vector<Measured> tiles;  // In no order. The place of each is its row of micro tiles.
    Count cost = 0;
    Count rows = 0;  // The nonempty rows of its micro tiles, if their indices have a price.
  };

  ColumnMeter(const Pattern& b, MicroPrices prices)
      : b_(b),
        prices_(prices),
        nonzeros_(static_cast<Index>(CeilDiv(b.cols(), Growth::kMicroSide))),
        rows_(prices.index > 0 ? CeilDiv(b.cols(), Growth::kMicroSide) : 0) {}

  Column Measure(Index micro_column) {
    const Span ns = MicroSpan(micro_column, b_.rows());
    nonzeros_.Add([&](auto add) {
      for (Index n = ns.begin; n < ns.end; ++n) {
        for (const Index k : b_.Row(n)) {
          add(k / Growth::kMicroSide, 1);
          if (!rows_.empty())
            rows_[k / Growth::kMicroSide] |= uint32_t{1} << (k % Growth::kMicroSide);
        }
      }
    });
    Column column;
    column.tiles.reserve(nonzeros_.size());
    nonzeros_.DrainInAnyOrder([&](Index place, Count nonzeros) {
      const Count rows = rows_.empty() ? 0 : CountBits(std::exchange(rows_[place], 0));
      column.tiles.push_back({place, nonzeros, prices_.Of(prices_.IndicesOf(1, rows), nonzeros)});
      column.cost += column.tiles.back().cost;
      column.rows += rows;
    });
    return column;
  }

 private:
  const Pattern& b_;
  MicroPrices prices_;
  SlabSums<uint32_t> nonzeros_;
  std::vector<uint32_t> rows_;  // For each micro tile, a bit for each of its nonempty rows.
};

// Cuts B into panels, and each panel into GLB tiles.
class PanelCutter {
 public:
  PanelCutter(const Workload& workload, const Growth& growth)
      : workload_(workload),
        whole_{workload.m(), workload.k(), workload.n()},
        room_(growth.glb_b),
        prices_(growth.b_prices),
        costs_(static_cast<Index>(CeilDiv(whole_.k, Growth::kMicroSide))) {}

  std::vector<GrownStay> Cut(MicroCounts& seen) && {
    const Pattern& b = workload_.b();
    const size_t count = CeilDiv(whole_.n, Growth::kMicroSide);
    PerThread<ColumnMeter> meters;
    Count used = 0;
    MapInOrder(
        count, [&](size_t i) { return meters.Local(b, prices_).Measure(static_cast<Index>(i)); },
        [&](size_t /*i*/, ColumnMeter::Column column) {
          seen.tiles += column.tiles.size();
          seen.rows += column.rows;
          // Take the panel's least width whatever it holds, and further columns while all of it
          // fits.
          used += column.cost;
          if (width_ >= Growth::kPanelMicroTiles && used > room_) {
            CutPanel();
            used = column.cost;
          }
          costs_.Add([&](auto add) {
            for (const Measured& tile : column.tiles) add(tile.place, tile.cost);
          });
          // Only a panel of the least width can have a row of micro tiles that does not fit.
          if (width_++ < Growth::kPanelMicroTiles) columns_.push_back(std::move(column.tiles));
        });
    if (width_ > 0) CutPanel();
    return std::move(stays_);
  }

 private:
  // The coordinates of a range of micro tiles, in a dimension of `size`.
  static Span Coordinates(Span micro, Index size) {
    return {MicroSpan(micro.begin, size).begin, MicroSpan(micro.end - 1, size).end};
  }

  // Cuts the current panel into tiles along K, and begins the next.
  void CutPanel() {
    StopIfAsked();
    const Span n = Coordinates({first_, first_ + width_}, whole_.n);
    std::vector<Measured> rows;
    costs_.Drain([&](Index place, Count cost) { rows.push_back({.place = place, .cost = cost}); });
    tiles_.clear();
    if (std::ranges::any_of(rows, [&](const Measured& row) { return row.cost > room_; })) {
      for (Index i = 0; i < columns_.size(); ++i) {
        for (const Measured& tile : columns_[i]) tiles_.emplace_back(tile, first_ + i);
      }
      std::ranges::stable_sort(tiles_, {}, [](const auto& tile) { return tile.first.place; });
    }

    Index k = 0;
    for (std::span<const Measured> rest = rows; !rest.empty();) {
      const std::span<const Measured> taken = rest.first(Fitting(rest, &Measured::cost, room_));
      rest = rest.subspan(taken.size());
      const Index end = rest.empty() ? whole_.k : rest[0].place * Growth::kMicroSide;
      GrownStay stay{panel_, {std::exchange(k, end), end}, n};
      for (const Measured& row : taken) stay.live.push_back(row.place);
      if (taken[0].cost <= room_) {
        stays_.push_back(std::move(stay));
      } else {
        CutAlongN(std::move(stay));
      }
    }
    first_ += std::exchange(width_, 0);
    columns_.clear();
    ++panel_;
  }

  // Cuts a tile whose only live row of micro tiles does not fit into narrower tiles.
  void CutAlongN(GrownStay stay) {
    std::vector<Measured> row;
    const auto place = [](const auto& each) { return each.first.place; };
    const auto first = std::ranges::lower_bound(tiles_, stay.live[0], {}, place);
    const auto last = std::ranges::upper_bound(tiles_, stay.live[0], {}, place);
    for (const auto& [tile, column] : std::span(first, last))
      row.push_back({column, tile.nonzeros, tile.cost});
    for (std::span<const Measured> rest = row; !rest.empty();) {
      const size_t count = Fitting(rest, &Measured::cost, room_);
      stay.n = Coordinates({rest[0].place, rest[count - 1].place + 1}, whole_.n);
      stays_.push_back(stay);
      rest = rest.subspan(count);
    }
  }

  const Workload& workload_;
  Extents whole_;
  Count room_;
  MicroPrices prices_;
  // The current panel: its number, its columns of micro tiles, and the cost of each row of them.
  Index panel_ = 0;
  Index first_ = 0;
  Index width_ = 0;
  SlabSums<Count> costs_;
  std::vector<std::vector<Measured>> columns_;  // The micro tiles of its first columns.
  // For CutAlongN(): the same micro tiles in order of k, each with its column of micro tiles.
  std::vector<std::pair<Measured, Index>> tiles_;
  std::vector<GrownStay> stays_;
};

struct GrownPeTile {
  Span rows;
  Load load;
  bool begins_glb_tile = false;
};

// Cuts the nonempty `rows` of one GLB tile into PE tiles of up to `room` nonzeros, and appends them
// to `tiles`.
void AddPeTiles(std::span<const Measured> rows, Count room, std::vector<GrownPeTile>& tiles) {
  for (bool first = true; !rows.empty(); first = false) {
    const size_t count = Fitting(rows, &Measured::nonzeros, room);
    Count nonzeros = 0;
    for (const Measured& row : rows.first(count)) nonzeros += row.nonzeros;
    tiles.push_back({{rows[0].place, rows[count - 1].place + 1},
                     {Load::Saturate(nonzeros), Load::Saturate(count + 1)},
                     first});
    rows = rows.subspan(count);
  }
}

// A's PE tiles for one tile of B, from A's nonempty `rows` within that tile's live values of k.
std::vector<GrownPeTile> GrownTilesOfA(std::span<const Measured> rows, const Growth& growth) {
  std::vector<GrownPeTile> tiles;
  const std::vector<Measured> micro_rows = Joined(rows, Growth::kMicroSide);
  for (std::span<const Measured> rest = micro_rows; !rest.empty();) {
    const size_t count = Fitting(rest, &Measured::cost, growth.glb_a);
    const auto end = std::ranges::partition_point(rows, [&](const Measured& row) {
      return row.place / Growth::kMicroSide <= rest[count - 1].place;
    });
    AddPeTiles({rows.begin(), end}, growth.pe_a, tiles);
    rows = {end, rows.end()};
    rest = rest.subspan(count);
  }
  return tiles;
}

// Measures A's rows over the live values of k of each tile of B. Where those have most of A's
// nonzeros, it is quicker to measure the rest, and to take them off the measure of all of A.
class RowsOfA {
 public:
  RowsOfA(const Pattern& a_by_k, MicroPrices prices) : a_by_k_(a_by_k), prices_(prices) {}

  std::vector<Measured> Within(std::span<const Index> live, MicroCounts& seen) {
    Count nonzeros = 0;
    for (const Index micro : live) {
      const Span ks = MicroSpan(micro, a_by_k_.rows());
      nonzeros += a_by_k_.Offset(ks.end) - a_by_k_.Offset(ks.begin);
    }
    if (3 * nonzeros <= 2 * a_by_k_.nonzeros()) return Measure(live, seen);
    const auto& [all, all_seen] = whole_.Get([this] {
      std::pair<std::vector<Measured>, MicroCounts> whole;
      whole.first = Measure(AllBut({}), whole.second);
      return whole;
    });
    MicroCounts dead_seen;
    const std::vector<Measured> dead = Measure(AllBut(live), dead_seen);
    seen = {all_seen.tiles - dead_seen.tiles, all_seen.rows - dead_seen.rows};
    std::vector<Measured> rows;
    rows.reserve(all.size());
    auto next_dead = dead.begin();
    for (Measured row : all) {
      if (next_dead != dead.end() && next_dead->place == row.place) {
        row.nonzeros -= next_dead->nonzeros;
        row.cost -= (next_dead++)->cost;
      }
      if (row.nonzeros > 0) rows.push_back(row);
    }
    return rows;
  }

 private:
  std::vector<Index> AllBut(std::span<const Index> live) const {
    std::vector<Index> rest;
    auto next = live.begin();
    for (Index micro = 0; micro < CeilDiv(a_by_k_.rows(), Growth::kMicroSide); ++micro) {
      if (next != live.end() && *next == micro) {
        ++next;
      } else {
        rest.push_back(micro);
      }
    }
    return rest;
  }

  std::vector<Measured> Measure(std::span<const Index> micro_rows, MicroCounts& seen) {
    return meters_.Local(a_by_k_, prices_).Columns(micro_rows, {0, a_by_k_.cols()}, seen);
  }

  const Pattern& a_by_k_;
  MicroPrices prices_;
  PerThread<MicroMeter> meters_;
  Lazy<std::pair<std::vector<Measured>, MicroCounts>> whole_;
};

// The nonempty columns of one tile of B, in rising order. They have no costs.
std::vector<Measured> ColumnsOfB(const Workload& workload, const GrownStay& stay,
                                 PerThread<MicroMeter>& meters) {
  MicroCounts seen;
  if (stay.live.size() * Growth::kMicroSide < stay.n.size())
    return meters.Local(workload.b_by_k(), MicroPrices()).Columns(stay.live, stay.n, seen);
  std::vector<Measured> columns;
  for (Index n = stay.n.begin; n < stay.n.end; ++n) {
    if (const Count nonzeros = RowWithin(workload.b(), n, stay.k).size(); nonzeros > 0)
      columns.push_back({n, nonzeros});
  }
  return columns;
}

// Makes one operand of the PE tiles of all stays, with a slab for each stay and a row of tiles for
// each PE tile (see Grown).
CutOperand Assembled(const std::vector<std::vector<GrownPeTile>>& by_stay, Grown grown) {
  Count count = 0;
  for (const auto& tiles : by_stay) count += tiles.size();
  const auto slabs = static_cast<Index>(by_stay.size());
  TileSetBuilder builder(static_cast<Index>(count), slabs, count);
  Grouping rows;
  for (Index slab = 0; slab < slabs; ++slab) {
    for (const GrownPeTile& tile : by_stay[slab]) {
      builder.Add(rows.tiles(), slab, tile.load);
      rows.parent.push_back(rows.parents() - (tile.begins_glb_tile ? 0 : 1));
      grown.rows.push_back(tile.rows);
    }
  }
  return {std::move(grown), std::move(rows), Grouping::Even(slabs, 1), std::move(builder).Finish()};
}

}  // namespace

absl::StatusOr<GrownOperands> GrowTiles(const Workload& workload, const Growth& growth) {
  constexpr Count kMostDenseNonzeros = Count{1} << 30;
  constexpr Count kBytesPerTile = 128;  // The memory that is allowed for each PE tile.
  if (workload.b().dense() && workload.b().nonzeros() > kMostDenseNonzeros) {
    return Failure("drt measures every nonzero, and is limited to a dense B of ",
                   kMostDenseNonzeros, "; use a smaller width");
  }
  MicroCounts of_b;
  Grown b{growth, nullptr, {}};
  b.stays = std::make_shared<const std::vector<GrownStay>>(PanelCutter(workload, growth).Cut(of_b));
  b.micro_tiles = of_b.tiles;
  b.micro_rows = of_b.rows;
  const std::vector<GrownStay>& stays = *b.stays;

  RowsOfA rows_of_a(workload.a_by_k(), growth.a_prices);
  workload.b_by_k();  // Transposing is parallel work, which a task must not start.
  const Count most_tiles = std::min<Count>(kMaxIndex, MemoryLimitBytes() / kBytesPerTile);
  std::vector<std::vector<GrownPeTile>> a_tiles(stays.size());
  std::vector<std::vector<GrownPeTile>> b_tiles(stays.size());

  PerThread<MicroMeter> b_meters;
  std::atomic<Count> a_micro_tiles = 0;
  std::atomic<Count> a_micro_rows = 0;
  std::atomic<Count> tiles = 0;
  ParallelFor(stays.size(), [&](size_t i) {
    if (tiles > most_tiles) return;
    MicroCounts seen;
    a_tiles[i] = GrownTilesOfA(rows_of_a.Within(stays[i].live, seen), growth);
    a_micro_tiles += seen.tiles;
    a_micro_rows += seen.rows;
    AddPeTiles(ColumnsOfB(workload, stays[i], b_meters), growth.pe_b, b_tiles[i]);
    tiles += a_tiles[i].size() + b_tiles[i].size();
  });
  if (tiles > most_tiles)
    return TooLarge("drt would make more than ", most_tiles, " tiles; use larger buffers");
  Grown a{growth, b.stays, {}, true, a_micro_tiles, a_micro_rows};
  return GrownOperands{Assembled(a_tiles, std::move(a)), Assembled(b_tiles, std::move(b))};
}

}  // namespace tailors::internal
