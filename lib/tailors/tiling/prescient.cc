// Finds the largest tile shape at which no tile overflows the buffer.
//
// The candidate shapes form a family with one parameter, the extent s. A larger tile can fit where
// a smaller one does not, because the tiles' borders move, so bisection would give a wrong answer.
// Candidates are instead tried from the largest down. Two things make that quick and keep it exact:
//
// - A candidate is first tested at the "hot spots", the places where earlier candidates overflowed.
//   Only if it fits there are all of its tiles counted.
// - One overflowing tile rules out a whole range of candidates. As s falls, tile i covers
//   [i·s, (i+1)·s), so it keeps a nonzero at x for as long as s is above the threshold x / (i+1).
//   The tile overflows until s reaches the (capacity+1)-th smallest of its nonzeros' thresholds, so
//   the search jumps straight to that extent.
//
// Under a bitmap, a smaller tile has a smaller mask, and so a larger capacity. The jump then stops
// at the largest extent whose own capacity the tile's remaining nonzeros fit in.
#include "tailors/tiling/prescient.h"

#include <numeric>
#include <vector>

#include "tailors/tiling/occupancy.h"
#include "tailors/tiling/rows_within.h"

namespace tailors::internal {
namespace {

// A family of candidate shapes, each given by one extent s.
enum class Family {
  kSquare,   // s × s
  kRows,     // s × k, at a fixed k
  kColumns,  // 1 × s
};

// For a coordinate x in `tile`, gives the largest extent at which the tile, keeping its index as it
// shrinks, no longer reaches x. Coordinates and indices count from the origin of the enclosing
// tile.
class Threshold {
 public:
  Threshold(const Axis& axis, Span tile)
      : origin_(axis.OuterOf(tile.begin) * axis.outer()),
        place_((tile.begin - origin_) / axis.inner() + 1),
        by_place_(place_) {}

  Index operator()(Index x) const { return by_place_(x - origin_); }

  // The first coordinate of `tile` whose threshold is at least `extent`, or else its end.
  Index FirstAt(Index extent, Span tile) const {
    return static_cast<Index>(
        std::clamp<Count>(origin_ + Count{extent} * place_, tile.begin, tile.end));
  }

 private:
  Index origin_;
  Index place_;  // The tile's index, counted from 1.
  Divider by_place_;
};

// Calls visit(k) for each nonzero in `box`. It is tuned for a narrow box, which most nonzeros of
// its rows lie outside.
template <typename Visit>
void ForEachColumnIn(const Pattern& operand, const Box& box, Visit visit) {
  constexpr Count kShortRow = 48;
  constexpr size_t kAtOnce = 32;
  std::span<const Index> ks = operand.Rows(box.rows.begin, box.rows.end);
  if (ks.size() >= kShortRow * box.rows.size()) {
    return ForEachRowWithin(operand, box,
                            [&](std::span<const Index> row) { std::ranges::for_each(row, visit); });
  }
  const auto is_inside = [begin = box.k.begin, size = box.k.size()](Index k) {
    return k - begin < size;
  };
  while (!ks.empty()) {
    const std::span<const Index> some = ks.first(std::min(kAtOnce, ks.size()));
    ks = ks.subspan(some.size());
    Index inside = 0;  // This loop vectorises, and usually finds none.
    for (const Index k : some) inside += is_inside(k) ? 1U : 0U;
    if (inside == 0) continue;
    for (const Index k : some) {
      if (is_inside(k)) visit(k);
    }
  }
}

// The largest extent from 1 to `high` for which holds(extent) is true, or 0 if there is none. It
// bisects, so what holds for one extent must hold for all smaller ones.
template <typename Holds>
Index LargestThat(Index high, Holds holds) {
  Index low = 0;
  while (low < high) {
    const Index middle = high - (high - low) / 2;
    if (holds(middle)) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  return low;
}

// Searches one family of shapes for one operand. It keeps its hot spots from call to call.
class Search {
 public:
  Search(const TileRequest& request, Family family, Index k, Tax& tax)
      : request_(request), operand_(*request.operand), family_(family), k_(k), tax_(tax) {}

  Shape ShapeAt(Index s) const {
    return {family_ == Family::kColumns ? 1 : std::min(s, request_.bound.rows),
            family_ == Family::kRows ? k_ : std::min(s, request_.bound.k)};
  }

  // The largest extent, no larger than `s`, at which every tile fits. It is 0 if there is none.
  Index LargestFit(Index s) {
    if (operand_.nonzeros() + request_.MaskAt(ShapeAt(s)) <= request_.capacity) return s;
    // A dense tile's occupancy is its size, so there bisection is right.
    if (operand_.dense())
      return LargestThat(
          s, [&](Index extent) { return ShapeAt(extent).size() <= CapacityAt(extent); });
    // The mask must leave room for a nonzero, if there is one.
    const Count least = std::min<Count>(1, operand_.nonzeros());
    s = LargestThat(s, [&](Index extent) {
      return request_.MaskAt(ShapeAt(extent)) + least <= request_.capacity;
    });
    while (s > 0) {
      capacity_ = CapacityAt(s);
      const Nest nest = NestOf(operand_, request_.bound, ShapeAt(s));
      if (!OverflowsAtHotSpot(nest) && !OverflowsAnywhere(nest)) break;
      s = NextCandidate(nest, hot_spots_.front(), s);
    }
    return s;
  }

 private:
  static constexpr size_t kHotSpots = 8;  // How many are remembered.

  Count CapacityAt(Index s) const { return request_.CapacityAt(ShapeAt(s)); }

  bool Overflows(const Box& box) {
    const Count occupancy = CountBox(operand_, box);
    tax_ += {1, occupancy};
    return occupancy > capacity_;
  }

  void Remember(const Box& box) {
    hot_spots_.insert(hot_spots_.begin(), box);
    if (hot_spots_.size() > kHotSpots) hot_spots_.pop_back();
  }

  // Whether a tile of `nest` that overlaps a hot spot overflows. If so, that tile replaces the hot
  // spot, and comes first in `hot_spots_`.
  bool OverflowsAtHotSpot(const Nest& nest) {
    for (auto spot = hot_spots_.begin(); spot != hot_spots_.end(); ++spot) {
      const Index last_row = nest.rows.TileOf(spot->rows.end - 1);
      const Index last_slab = nest.k.TileOf(spot->k.end - 1);
      const Index first_row = nest.rows.TileOf(spot->rows.begin);
      const Index first_slab = nest.k.TileOf(spot->k.begin);
      // If the extent has fallen far, the hot spot covers many of the new tiles. Trying 3 × 3 of
      // them is enough, since OverflowsAnywhere() finds any overflow that is missed here.
      for (Index row = first_row; row <= std::min(last_row, first_row + 2); ++row) {
        for (Index slab = first_slab; slab <= std::min(last_slab, first_slab + 2); ++slab) {
          const Box box = nest.BoxOf(row, slab);
          if (!Overflows(box)) continue;
          hot_spots_.erase(spot);
          Remember(box);
          return true;
        }
      }
    }
    return false;
  }

  // Whether any tile of `nest` overflows. If so, an overflowing tile comes first in `hot_spots_`.
  // Where all tiles are counted, the fullest few become hot spots.
  bool OverflowsAnywhere(const Nest& nest) {
    if (nest.k.tiles() == 1 || family_ == Family::kColumns) return OverflowsByRowOffsets(nest);
    const TileSet tiles = ExtractTiles(operand_, nest, Detail::kOccupancy);
    tax_ += {tiles.size(), operand_.nonzeros()};
    std::vector<Count> overflowing;
    for (Count i = 0; i < tiles.size(); ++i) {
      if (tiles.occupancy[i] > capacity_) overflowing.push_back(i);
    }
    const size_t kept = std::min(overflowing.size(), kHotSpots / 2);
    std::partial_sort(overflowing.begin(), overflowing.begin() + static_cast<ptrdiff_t>(kept),
                      overflowing.end(), [&](Count a, Count b) {
                        return std::pair(tiles.occupancy[a], b) > std::pair(tiles.occupancy[b], a);
                      });
    for (size_t i = kept; i-- > 0;) {
      Remember(nest.BoxOf(tiles.grid.RowAt(overflowing[i]), tiles.grid.indices()[overflowing[i]]));
    }
    return kept > 0;
  }

  // OverflowsAnywhere() for tiles that are full-width or one row high. The nonzeros of such a tile
  // are consecutive in memory, so it overflows just when two nonzeros `capacity_` apart are both in
  // it. A row of tiles that fits as a whole is passed over from its row offsets alone.
  bool OverflowsByRowOffsets(const Nest& nest) {
    const Axis rows = nest.rows;
    const Count* const offsets = operand_.offsets();
    const Index* const indices = operand_.indices();
    for (Index row = 0, count = rows.tiles(); row < count; ++row) {
      // Tiles of one row are very many, so they take two shortcuts: rows are skipped in groups that
      // fit as a whole, and SpanOf() is not called.
      constexpr Index kTogether = 32;
      while (rows.inner() == 1 && count - row > kTogether &&
             offsets[row + kTogether] - offsets[row] <= capacity_)
        row += kTogether;
      const Span span = rows.inner() == 1 ? Span{row, row + 1} : rows.SpanOf(row);
      for (Count i = offsets[span.begin]; i + capacity_ < offsets[span.end]; ++i) {
        const Index slab = nest.k.TileOf(indices[i]);
        if (slab != nest.k.TileOf(indices[i + capacity_])) continue;
        tax_ += {row + Count{1}, offsets[span.end]};
        Remember(nest.BoxOf(row, slab));
        return true;
      }
    }
    tax_ += {rows.tiles(), operand_.nonzeros()};
    return false;
  }

  // The next extent worth trying: the largest below `s` at which the overflowing tile `box` keeps
  // no more than its capacity of the nonzeros that it has now.
  Index NextCandidate(const Nest& nest, const Box& box, Index s) {
    const Threshold of_row(nest.rows, box.rows);
    const Threshold of_column(nest.k, box.k);
    if (family_ == Family::kColumns) {
      const std::span<const Index> ks = RowWithin(operand_, box.rows.begin, box.k);
      return LargestKeeping(s, ks.size(), [&](Count i) { return of_column(ks[i]); });
    }
    if (family_ == Family::kRows && nest.k.tiles() == 1) {
      const Count first = operand_.Offset(box.rows.begin);
      return LargestKeeping(s, operand_.Offset(box.rows.end) - first,
                            [&](Count i) { return of_row(operand_.RowAt(first + i)); });
    }
    if (family_ == Family::kSquare) return NextSquare(of_row, of_column, box, s);
    // Rows come in rising order of threshold, so their nonzeros are counted until they exceed the
    // capacity.
    Count kept = 0;
    Index row = box.rows.begin;
    for (Index extent = of_row(row);; ++extent) {
      for (; row < box.rows.end && of_row(row) == extent; ++row)
        kept += RowWithin(operand_, row, box.k).size();
      if (kept > CapacityAt(extent + 1)) return extent;
    }
  }

  // NextCandidate() for a square tile. It shrinks both ways, so a nonzero's threshold is the higher
  // of its row's and its column's. The answer is usually near `s`, and then only the nonzeros in
  // the tile's last rows and columns need to be told apart.
  Index NextSquare(const Threshold& of_row, const Threshold& of_column, const Box& box, Index s) {
    const Count occupancy = CountBox(operand_, box);
    const Index lowest = of_row(box.rows.begin);
    const double excess = Ratio(occupancy - capacity_, occupancy);
    for (auto reach = static_cast<Count>(16 + 2 * excess * s);; reach *= 4) {
      const auto low = static_cast<Index>(s - std::min<Count>(reach, s - lowest));
      std::vector<Count> by_threshold(s - low);
      const Index first_row = of_row.FirstAt(low, box.rows);
      ForEachColumnIn(operand_,
                      {{box.rows.begin, first_row}, {of_column.FirstAt(low, box.k), box.k.end}},
                      [&](Index k) { ++by_threshold[of_column(k) - low]; });
      for (Index row = first_row; row < box.rows.end; ++row) {
        const Index own = of_row(row);
        const std::span<const Index> ks = RowWithin(operand_, row, box.k);
        size_t count = ks.size();
        for (; count > 0 && of_column(ks[count - 1]) > own; --count)
          ++by_threshold[of_column(ks[count - 1]) - low];
        by_threshold[own - low] += count;
      }
      Count kept = occupancy - std::accumulate(by_threshold.begin(), by_threshold.end(), Count{0});
      if (low > lowest && kept > CapacityAt(low)) continue;
      for (Index extent = low;; ++extent) {
        kept += by_threshold[extent - low];
        if (kept > CapacityAt(extent + 1)) return extent;
      }
    }
  }

  // NextCandidate() for a tile with this many `nonzeros`, of which the i-th has the threshold
  // threshold_at(i). The thresholds must not fall as i rises.
  template <typename ThresholdAt>
  Index LargestKeeping(Index s, Count nonzeros, ThresholdAt threshold_at) const {
    if (request_.mask_bits_per_nonzero == 0) return threshold_at(capacity_);
    return LargestThat(s, [&](Index extent) {
      return CapacityAt(extent) >= nonzeros || extent <= threshold_at(CapacityAt(extent));
    });
  }

  TileRequest request_;
  const Pattern& operand_;
  Count capacity_ = 0;  // Of the candidate that is being tried.
  Family family_;
  Index k_;
  Tax& tax_;
  std::vector<Box> hot_spots_ = std::vector(1, Box{{0, 1}, {0, 1}});
};

}  // namespace

Shape PrescientTiler(const TileRequest& request, Tax& tax) {
  const Shape bound = request.bound;
  const auto search = [&](Family family, Index k) { return Search(request, family, k, tax); };
  if (request.k) return {search(Family::kRows, *request.k).LargestFit(bound.rows), *request.k};

  // The other operand has a fitting shape at a k extent if and only if its tiles of one row fit at
  // that extent. `other` searches those.
  const Pattern none;
  TileRequest of_other(request.other != nullptr ? *request.other : none, request.other_capacity,
                       {});
  of_other.bound = {1, bound.k};
  of_other.mask_bits_per_nonzero = request.other_mask_bits_per_nonzero;
  Search other(of_other, Family::kColumns, 0, tax);
  const bool square = request.options.shape == ShapeRule::kSquare;
  if (!square && other.LargestFit(bound.k) == bound.k) {
    const Index rows = search(Family::kRows, bound.k).LargestFit(bound.rows);
    if (rows > 0) return {rows, bound.k};
  }
  // Lower the extent for each operand in turn, until both fit at the same k extent.
  Search own = search(square ? Family::kSquare : Family::kColumns, 0);
  for (Index s = square ? std::max(bound.rows, bound.k) : bound.k;;) {
    const Shape shape = own.ShapeAt(own.LargestFit(s));
    s = other.LargestFit(shape.k);
    if (s == shape.k) return shape;
  }
}

}  // namespace tailors::internal
