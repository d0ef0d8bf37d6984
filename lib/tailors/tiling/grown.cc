// Grows DRT's tiles, by the rules in grown.h, in three stages:
//
// 1. ColumnMeter measures B's micro tiles in parallel. PanelCutter takes them in order, since each
//    panel begins where the last one ended, and cuts B into its GLB tiles.
// 2. For each tile of B, each row of A is totalled over the tile's live values of k: by a
//    MicroMeter, or for many tiles of B at once by GrowTogether(). A RowPacker packs those rows
//    greedily into GLB tiles and PE tiles, and the tile's own columns into PE tiles.
// 3. Assembled() numbers each operand's tiles, and makes a TileSet of them.
#include "tailors/tiling/grown.h"

#include <atomic>
#include <limits>

#include "tailors/base/job.h"
#include "tailors/base/memory.h"
#include "tailors/base/parallel.h"
#include "tailors/tiling/grown_together.h"

namespace tailors::internal {
namespace {

// How many of the first `items` fit in `room` together. It is at least one, even if the first item
// does not fit.
size_t Fitting(std::span<const Measured> items, Count room) {
  size_t count = 1;
  for (Count used = items[0].cost; count < items.size(); ++count) {
    used += items[count].cost;
    if (used > room) break;
  }
  return count;
}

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
      const std::span<const Measured> taken = rest.first(Fitting(rest, room_));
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
      const size_t count = Fitting(rest, room_);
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

// Whether one pass over A for all of `stays` is quicker than measuring their live nonzeros for
// each of them in turn. The pass costs about 2 steps for each nonzero of A and 1 for each row, and
// measuring alone costs about 3 for each live nonzero.
bool QuickerTogether(const Workload& workload, std::span<const GrownStay> stays) {
  const Pattern& a_by_k = workload.a_by_k();
  Count live_nonzeros = 0;
  for (const GrownStay& stay : stays) {
    for (const Index micro : stay.live) {
      const Span ks = MicroSpan(micro, workload.k());
      live_nonzeros += a_by_k.Offset(ks.end) - a_by_k.Offset(ks.begin);
    }
  }
  return 3 * live_nonzeros >= 2 * a_by_k.nonzeros() + workload.m();
}

// A's PE tiles for each tile of B. Tells go_on() how many tiles have been made, as GrowTogether()
// does. `seen` has an element for each tile of B, and their sum is what was measured.
std::vector<std::vector<GrownPeTile>> TilesOfA(const Workload& workload, const Growth& growth,
                                               std::span<const GrownStay> stays,
                                               std::span<MicroCounts> seen,
                                               absl::FunctionRef<bool(Count)> go_on) {
  std::vector<std::vector<GrownPeTile>> tiles(stays.size());
  if (stays.empty()) return tiles;
  const Pattern& a_by_k = workload.a_by_k();
  PerThread<MicroMeter> meters;
  const size_t groups = std::max<size_t>(CeilDiv(stays.size(), kMostStaysTogether), ThreadCount());
  ParallelRanges(stays.size(), CeilDiv(stays.size(), groups), [&](size_t begin, size_t end) {
    const std::span<const GrownStay> group = stays.subspan(begin, end - begin);
    if (QuickerTogether(workload, group)) {
      std::ranges::move(GrowTogether(workload.a(), growth, group, seen[begin], go_on),
                        &tiles[begin]);
      return;
    }
    ParallelFor(group.size(), [&](size_t i) {
      if (!go_on(0)) return;
      const std::vector<Measured> rows =
          meters.Local(a_by_k, growth.a_prices)
              .Columns(group[i].live, {0, workload.m()}, seen[begin + i]);
      tiles[begin + i] = PackRows(rows, growth.glb_a, growth.pe_a);
      go_on(tiles[begin + i].size());
    });
  });
  return tiles;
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

  const Count most_tiles = std::min<Count>(kMaxIndex, MemoryLimitBytes() / kBytesPerTile);
  std::atomic<Count> tiles = 0;
  const auto go_on = [&](Count made) { return (tiles += made) <= most_tiles; };
  std::vector<MicroCounts> of_a(stays.size());
  const std::vector<std::vector<GrownPeTile>> a_tiles =
      TilesOfA(workload, growth, stays, of_a, go_on);

  // Transpose B before the loop. Transposing is parallel work, which a task must not start while it
  // uses a meter (see PerThread).
  workload.b_by_k();
  std::vector<std::vector<GrownPeTile>> b_tiles(stays.size());
  PerThread<MicroMeter> b_meters;
  ParallelFor(stays.size(), [&](size_t i) {
    if (!go_on(0)) return;
    b_tiles[i] = PackRows(ColumnsOfB(workload, stays[i], b_meters),
                          /*glb_room=*/std::numeric_limits<Count>::max(), growth.pe_b);
    go_on(b_tiles[i].size());
  });
  if (tiles > most_tiles)
    return TooLarge("drt would make more than ", most_tiles, " tiles; use larger buffers");
  Grown a{growth, b.stays, {}, true};
  for (const MicroCounts& seen : of_a) {
    a.micro_tiles += seen.tiles;
    a.micro_rows += seen.rows;
  }
  return GrownOperands{Assembled(a_tiles, std::move(a)), Assembled(b_tiles, std::move(b))};
}

}  // namespace tailors::internal
