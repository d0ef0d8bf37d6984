#ifndef TAILORS_TILING_MICRO_METERS_H_
#define TAILORS_TILING_MICRO_METERS_H_

// Measures the micro tiles, rows and columns that DRT's tiles grow by (grown.h).

#include <span>
#include <utility>
#include <vector>

#include "tailors/base/bits.h"
#include "tailors/base/parallel.h"
#include "tailors/tiling/grown.h"
#include "tailors/tiling/occupancy.h"
#include "tailors/tiling/slab_sums.h"

namespace tailors::internal {

// The size of one unit that a tile can grow by: a row or column, a micro tile, or a row of micro
// tiles.
struct Measured {
  Index place = 0;  // The unit's index along the dimension in which the tile grows.
  Count nonzeros = 0;
  Count cost = 0;  // The room that it takes in the GLB, in the unit of Growth::glb_a and glb_b.
};

// How many nonempty micro tiles have been measured, and their nonempty rows. The rows are counted
// only if the metadata has a price.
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

// The nonempty columns of one tile of B, in rising order. Only their places and nonzeros are
// needed, since PE tiles are sized in nonzeros.
inline std::vector<Measured> ColumnsOfB(const Workload& workload, const GrownStay& stay,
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

}  // namespace tailors::internal

#endif  // TAILORS_TILING_MICRO_METERS_H_
