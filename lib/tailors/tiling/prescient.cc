// Fitting is not monotone in the size, so candidates are tried from the largest down. Two things
// keep that quick and exact:
//
// - A candidate is first tested where earlier ones overflowed. Only if it fits there are all of
//   its tiles counted.
// - One overflowing tile rules out a whole run of candidates. As the extent s falls, tile i covers
//   [i·s, (i+1)·s), so it keeps a nonzero at x for as long as s > x / (i+1). It overflows until s
//   reaches the (capacity+1)-th smallest of these thresholds.
#include "tailors/tiling/prescient.h"

#include <vector>

#include "tailors/tiling/occupancy.h"

namespace tailors::internal {
namespace {

// The shapes that one extent s stands for.
enum class Family {
  kSquare,   // s × s
  kRows,     // s × k, at a fixed k
  kColumns,  // 1 × s
};

// The extent at or below which coordinate x leaves its tile.
class Threshold {
 public:
  Threshold(const Axis& axis, Span tile)
      : origin_(axis.OuterOf(tile.begin) * axis.outer()),
        by_place_((tile.begin - origin_) / axis.inner() + 1) {}

  Index operator()(Index x) const { return by_place_(x - origin_); }

 private:
  Index origin_;
  Divider by_place_;
};

class Search {
 public:
  Search(const Pattern& operand, Count capacity, Shape bound, Family family, Index k, Tax& tax)
      : operand_(operand), capacity_(capacity), bound_(bound), family_(family), k_(k), tax_(tax) {}

  Shape ShapeAt(Index s) const {
    return {family_ == Family::kColumns ? 1 : std::min(s, bound_.rows),
            family_ == Family::kRows ? k_ : std::min(s, bound_.k)};
  }

  // The largest extent up to `s` that fits, or 0.
  Index LargestFit(Index s) {
    if (operand_.nonzeros() <= capacity_) return s;
    if (operand_.dense()) return LargestDenseFit(s);
    while (s > 0) {
      const Nest nest = NestOf(operand_, bound_, ShapeAt(s));
      if (!OverflowsAtHotSpot(nest) && !OverflowsAnywhere(nest)) break;
      s = NextCandidate(nest, hot_spots_.front(), s);
    }
    return s;
  }

 private:
  static constexpr size_t kHotSpots = 8;

  Index LargestDenseFit(Index high) const {
    Index low = 0;
    while (low < high) {
      const Index middle = high - (high - low) / 2;
      if (ShapeAt(middle).size() <= capacity_) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  bool Overflows(const Box& box) {
    const Count occupancy = CountBox(operand_, box);
    tax_ += {1, occupancy};
    return occupancy > capacity_;
  }

  void Remember(const Box& box) {
    hot_spots_.insert(hot_spots_.begin(), box);
    if (hot_spots_.size() > kHotSpots) hot_spots_.pop_back();
  }

  // Like OverflowsAnywhere(), leaves the overflowing tile first among the hot spots.
  bool OverflowsAtHotSpot(const Nest& nest) {
    for (auto spot = hot_spots_.begin(); spot != hot_spots_.end(); ++spot) {
      const Index last_row = nest.rows.TileOf(spot->rows.end - 1);
      const Index last_slab = nest.k.TileOf(spot->k.end - 1);
      const Index first_row = nest.rows.TileOf(spot->rows.begin);
      const Index first_slab = nest.k.TileOf(spot->k.begin);
      // After a long jump the old tile covers many new ones; three a side are enough to try.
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

  // Row offsets give each full-K strip's occupancy; only one that overflows is looked into.
  bool OverflowsByRowOffsets(const Nest& nest) {
    const Axis rows = nest.rows;
    const Count* const offsets = operand_.offsets();
    const Index* const indices = operand_.indices();
    for (Index row = 0, count = rows.tiles(); row < count; ++row) {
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

  // The largest extent below `s` at which the overflowing `box` may have shed enough.
  Index NextCandidate(const Nest& nest, const Box& box, Index s) {
    const Threshold of_row(nest.rows, box.rows);
    const Threshold of_column(nest.k, box.k);
    if (family_ == Family::kColumns) {
      return of_column(RowWithin(operand_, box.rows.begin, box.k)[capacity_]);
    }
    if (family_ == Family::kRows && nest.k.tiles() == 1) {
      return of_row(operand_.RowAt(operand_.Offset(box.rows.begin) + capacity_));
    }
    // Rows come in the order of their thresholds, so the answer is reached on the way: a nonzero
    // whose column has a higher threshold than its row waits in `later` until that is passed.
    const Index lowest = of_row(box.rows.begin);
    std::vector<Count> later(family_ == Family::kSquare ? s - lowest : 0);
    Count kept = 0;
    Index row = box.rows.begin;
    for (Index extent = lowest;; ++extent) {
      for (; row < box.rows.end && of_row(row) == extent; ++row) {
        const std::span<const Index> columns = RowWithin(operand_, row, box.k);
        size_t now = columns.size();
        for (; !later.empty() && now > 0 && of_column(columns[now - 1]) > extent; --now) {
          ++later[of_column(columns[now - 1]) - lowest];
        }
        kept += now;
      }
      if (!later.empty()) kept += later[extent - lowest];
      if (kept > capacity_) return extent;
    }
  }

  const Pattern& operand_;
  Count capacity_;
  Shape bound_;
  Family family_;
  Index k_;
  Tax& tax_;
  std::vector<Box> hot_spots_ = std::vector(1, Box{{0, 1}, {0, 1}});
};

}  // namespace

Shape PrescientTiler(const TileRequest& request, Tax& tax) {
  const Shape bound = request.bound;
  const auto search = [&](Family family, Index k) {
    return Search(*request.operand, request.capacity, bound, family, k, tax);
  };
  if (request.k) return {search(Family::kRows, *request.k).LargestFit(bound.rows), *request.k};

  // The other operand has a fitting tile at a k extent just when its single rows fit.
  const Pattern none;
  Search other(request.other != nullptr ? *request.other : none, request.other_capacity,
               {1, bound.k}, Family::kColumns, 0, tax);
  const bool square = request.options.shape == ShapeRule::kSquare;
  if (!square && other.LargestFit(bound.k) == bound.k) {
    const Index rows = search(Family::kRows, bound.k).LargestFit(bound.rows);
    if (rows > 0) return {rows, bound.k};
  }
  Search own = search(square ? Family::kSquare : Family::kColumns, 0);
  for (Index s = square ? std::max(bound.rows, bound.k) : bound.k;;) {
    const Shape shape = own.ShapeAt(own.LargestFit(s));
    s = other.LargestFit(shape.k);
    if (s == shape.k) return shape;
  }
}

}  // namespace tailors::internal
