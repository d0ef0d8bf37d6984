#include "tailors/tiling/grown.h"

#include <atomic>

#include "tailors/base/job.h"
#include "tailors/base/memory.h"
#include "tailors/base/parallel.h"
#include "tailors/tiling/occupancy.h"
#include "tailors/tiling/slab_sums.h"

namespace tailors::internal {
namespace {

// A row, or a row of micro tiles.
struct Measured {
  Index place = 0;
  Count nonzeros = 0;
  Count cost = 0;  // Of room in the GLB.
};

// Measures the columns of some rows of micro tiles of one pattern. Each thread needs its own.
class MicroMeter {
 public:
  MicroMeter(const Pattern& pattern, bool published)
      : pattern_(pattern),
        published_(published),
        sums_(pattern.cols()),
        tile_seen_(CeilDiv(pattern.cols(), Growth::kMicroSide)),
        column_seen_(published ? pattern.cols() : 0) {}

  // The nonempty columns among `columns`, in rising order. Adds to `micro_tiles` those it saw.
  std::vector<Measured> Columns(std::span<const Index> micro_rows, Span columns,
                                Count& micro_tiles) {
    // A sum has the nonzeros in its low half, and the bytes beside them in the high.
    sums_.Add([&](auto add) {
      for (const Index micro : micro_rows) {
        const Count stamp = ++stamp_;
        const Span rows = MicroSpan(micro, pattern_.rows());
        for (Index row = rows.begin; row < rows.end; ++row) {
          for (const Index column : RowWithin(pattern_, row, columns)) {
            const Count tiles =
                std::exchange(tile_seen_[column / Growth::kMicroSide], stamp) != stamp ? 1 : 0;
            const Count fibers =
                published_ && std::exchange(column_seen_[column], stamp) != stamp ? 1 : 0;
            micro_tiles += tiles;
            add(column, Growth::BytesOf(tiles, fibers, 0) << 32 | 1);
          }
        }
      }
    });
    std::vector<Measured> found;
    sums_.Drain([&](Index column, Count sum) {
      const Count nonzeros = static_cast<uint32_t>(sum);
      found.push_back({column, nonzeros,
                       published_ ? (sum >> 32) + Growth::BytesOf(0, 0, nonzeros) : nonzeros});
    });
    return found;
  }

 private:
  const Pattern& pattern_;
  bool published_;
  SlabSums<Count> sums_;
  std::vector<Count> tile_seen_;
  std::vector<Count> column_seen_;
  Count stamp_ = 0;
};

// Sums the items whose places are equal once divided by `side`.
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

// How many of `items` fit in `room`, and at least one.
size_t Fitting(std::span<const Measured> items, Count Measured::*size, Count room) {
  size_t count = 1;
  for (Count used = items[0].*size; count < items.size(); ++count) {
    if ((used += items[count].*size) > room) break;
  }
  return count;
}

// Cuts B into its GLB tiles.
class PanelCutter {
 public:
  PanelCutter(const Workload& workload, const Growth& growth)
      : whole_{workload.m(), workload.k(), workload.n()},
        room_(growth.glb_b),
        meter_(workload.b(), growth.published),
        costs_(static_cast<Index>(CeilDiv(whole_.k, Growth::kMicroSide))) {}

  std::vector<GrownStay> Cut(Count& micro_tiles) && {
    const auto columns = static_cast<Index>(CeilDiv(whole_.n, Growth::kMicroSide));
    std::vector<Measured> next = Column(0, micro_tiles);
    for (Index first = 0, end = 0; first < columns; first = end, ++panel_) {
      StopIfAsked();
      tiles_.clear();
      for (Count used = 0; end < columns; next = Column(++end, micro_tiles)) {
        for (const Measured& tile : next) used += tile.cost;
        if (end - first >= Growth::kStripMicroTiles && used > room_) break;
        for (const Measured& tile : next) tiles_.emplace_back(tile, end);
      }
      CutPanel(Coordinates({first, end}, whole_.n));
    }
    return std::move(stays_);
  }

 private:
  static Span Coordinates(Span micro, Index size) {
    return {MicroSpan(micro.begin, size).begin, MicroSpan(micro.end - 1, size).end};
  }

  // The micro tiles of one column of them, in rising order of k.
  std::vector<Measured> Column(Index column, Count& micro_tiles) {
    if (Count{column} * Growth::kMicroSide >= whole_.n) return {};
    return Joined(meter_.Columns({&column, 1}, {0, whole_.k}, micro_tiles), Growth::kMicroSide);
  }

  void CutPanel(Span n) {
    costs_.Add([&](auto add) {
      for (const auto& [tile, column] : tiles_) add(tile.place, tile.cost);
    });
    std::vector<Measured> rows;
    costs_.Drain([&](Index place, Count cost) { rows.push_back({.place = place, .cost = cost}); });
    if (std::ranges::any_of(rows, [&](const Measured& row) { return row.cost > room_; }))
      std::ranges::stable_sort(tiles_, {}, [](const auto& tile) { return tile.first.place; });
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
  }

  // `tiles_` must be sorted by k.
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

  Extents whole_;
  Count room_;
  MicroMeter meter_;
  SlabSums<Count> costs_;  // By row of micro tiles.
  Index panel_ = 0;
  std::vector<std::pair<Measured, Index>> tiles_;  // The strip's micro tiles, with their columns.
  std::vector<GrownStay> stays_;
};

struct GrownPeTile {
  Span rows;
  Load load;
  bool begins_glb_tile = false;
};

// Cuts the rows of one GLB tile.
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
  constexpr Count kBytesPerTile = 128;
  if (workload.b().dense() && workload.b().nonzeros() > kMostDenseNonzeros) {
    return Failure("drt measures every nonzero, and is limited to a dense B of ",
                   kMostDenseNonzeros, "; use a smaller width");
  }
  Grown b{growth, nullptr, {}};
  b.stays = std::make_shared<const std::vector<GrownStay>>(
      PanelCutter(workload, growth).Cut(b.micro_tiles));
  const std::vector<GrownStay>& stays = *b.stays;

  const Pattern& a_by_k = workload.a_by_k();
  const Pattern& b_by_k = workload.b_by_k();
  const Count most_tiles = std::min<Count>(kMaxIndex, MemoryLimitBytes() / kBytesPerTile);
  std::vector<std::vector<GrownPeTile>> a_tiles(stays.size());
  std::vector<std::vector<GrownPeTile>> b_tiles(stays.size());
  PerThread<MicroMeter> a_meters;
  PerThread<MicroMeter> b_meters;
  std::atomic<Count> a_micro_tiles = 0;
  std::atomic<Count> tiles = 0;
  ParallelFor(stays.size(), [&](size_t i) {
    if (tiles > most_tiles) return;
    Count seen = 0;
    a_tiles[i] = GrownTilesOfA(
        a_meters.Local(a_by_k, growth.published).Columns(stays[i].live, {0, workload.m()}, seen),
        growth);
    a_micro_tiles += seen;
    AddPeTiles(b_meters.Local(b_by_k, false).Columns(stays[i].live, stays[i].n, seen), growth.pe_b,
               b_tiles[i]);
    tiles += a_tiles[i].size() + b_tiles[i].size();
  });
  if (tiles > most_tiles)
    return TooLarge("drt would make more than ", most_tiles, " tiles; use larger buffers");
  Grown a{growth, b.stays, {}, true, a_micro_tiles};
  return GrownOperands{Assembled(a_tiles, std::move(a)), Assembled(b_tiles, std::move(b))};
}

}  // namespace tailors::internal
