#include "tailors/dataflow/inner/single_rows.h"

#include "tailors/base/parallel.h"
#include "tailors/product/output_counts.h"

namespace tailors::internal::inner {

namespace {

// For each slab, a bit for each block of B that has a tile in it.
class ActiveBlocks {
 public:
  explicit ActiveBlocks(const Pattern& grid)
      : words_(CeilDiv(grid.rows(), 64)), bits_(WordsFor(grid), 0) {
    for (Index block = 0; block < grid.rows(); ++block) {
      for (const Index slab : grid.Row(block))
        bits_[slab * words_ + block / 64] |= uint64_t{1} << (block % 64);
    }
  }

  static Count WordsFor(const Pattern& grid) { return CeilDiv(grid.rows(), 64) * grid.cols(); }

  Count CountIn(std::span<const Index> slabs, Index block) const {
    Count active = 0;
    for (const Index slab : slabs) active += bits_[slab * words_ + block / 64] >> (block % 64) & 1;
    return active;
  }

 private:
  Count words_;
  Buffer<uint64_t> bits_;
};

Count LongestRow(const Pattern& pattern) {
  Count longest = 0;
  for (Index row = 0; row < pattern.rows(); ++row)
    longest = std::max<Count>(longest, pattern.Row(row).size());
  return longest;
}

}  // namespace

bool SuitsSingleRows(const TiledProduct& tiled, Count multiplies, Count tile_pairs) {
  // A table is marked and cleared by pairs of tiles or by words, and the bound on the steps here is
  // loose.
  constexpr Count kStepsPerMark = 4;
  const Count marks = std::min(tile_pairs, Count{tiled.workload.m()} * tiled.b_tiles.grid.rows());
  return tiled.a_nest.rows.inner() == 1 && tiled.a_nest.k.per_outer() == 1 &&
         ActiveBlocks::WordsFor(tiled.b_tiles.grid) <= tiled.workload.b().nonzeros() &&
         Wide{multiplies} * LongestRow(tiled.a_tiles.grid) <= Wide{kStepsPerMark} * marks;
}

Count SpillsOfSingleRows(const TiledProduct& tiled) {
  const Pattern& a = tiled.workload.a();
  const Pattern& b = tiled.workload.b_by_k();
  const ActiveBlocks active(tiled.b_tiles.grid);
  PerThread<Buffer<Index>> last_rows;  // By column: the last row to reach it.
  const auto count = [&, k_axis = tiled.a_nest.k, n_axis = tiled.b_nest.rows](Span rows) {
    Index* const last_row = last_rows.Local(size_t{b.cols()}, kMaxIndex).data();
    RowCounts counts;
    for (Index row = rows.begin; row < rows.end; ++row) {
      std::span<const Index> later = tiled.a_tiles.grid.Row(row);
      for (const Index k : a.Row(row)) {
        later = later.subspan(later.front() == k_axis.OuterOf(k) ? 1 : 0);
        if (later.empty()) break;
        for (const Index column : b.Row(k)) {
          const Count spills = active.CountIn(later, n_axis.TileOf(column));
          counts.spilled += std::exchange(last_row[column], row) != row ? spills : 0;
        }
      }
    }
    return counts;
  };
  return SumOverRows(a, count).spilled;
}

}  // namespace tailors::internal::inner
