// Counts spills multiply by multiply. For each row of A, it walks the rows of B in order of k, and
// remembers for each column of Z the last row that reached it, which shows whether an output is
// new. A new output spills once for each later slab in which the row of A has a tile and B has one
// for the output's block. B's tiles are looked up in the bitmaps of BlockBitsBySlab().
#include "tailors/product/spills/single_rows.h"

#include "tailors/base/parallel.h"
#include "tailors/product/output_counts.h"
#include "tailors/product/spills/block_bits.h"

namespace tailors::internal {

namespace {

Count LongestRow(const Pattern& pattern) {
  Count longest = 0;
  for (Index row = 0; row < pattern.rows(); ++row)
    longest = std::max<Count>(longest, pattern.Row(row).size());
  return longest;
}

Count MostTilesInARow(const TiledProduct& tiled) {
  Count longest = 0;
  tiled.ForEachRowOfA(
      [&](std::span<const Index> slabs) { longest = std::max<Count>(longest, slabs.size()); });
  return longest;
}

}  // namespace

bool SuitsSingleRows(const TiledProduct& tiled, Count multiplies, Count tile_pairs) {
  // SpillCounter's cost is taken as the marks in its tables: one for each pair of tiles, or for
  // each word if those are fewer. This method tests at most MostTilesInARow() slabs for each
  // multiply. That bound is loose, so it may be a few times the marks.
  constexpr Count kStepsPerMark = 4;
  const Count marks = std::min(tile_pairs, Count{tiled.workload.m()} * tiled.b_tiles.grid.rows());
  const auto is_cheap = [&](Count slabs) {
    return Wide{multiplies} * slabs <= Wide{kStepsPerMark} * marks;
  };
  // A row has no more tiles than nonzeros, and the nonzeros are quicker to count.
  return tiled.a_nest.rows.inner() == 1 && tiled.a_nest.k.per_outer() == 1 &&
         WordsOfBlockBits(tiled.b_tiles.grid) <= tiled.workload.b().nonzeros() &&
         (is_cheap(LongestRow(tiled.workload.a())) || is_cheap(MostTilesInARow(tiled)));
}

Count SpillsOfSingleRows(const TiledProduct& tiled) {
  const Pattern& a = tiled.workload.a();
  const Pattern& b = tiled.workload.b_by_k();
  const Buffer<uint64_t> bits = BlockBitsBySlab(tiled.b_tiles.grid);
  const auto active_among = [first = bits.data(), words = CeilDiv(tiled.b_tiles.grid.rows(), 64)](
                                std::span<const Index> slabs, Index block) {
    Count active = 0;
    for (const Index slab : slabs) active += first[slab * words + block / 64] >> (block % 64) & 1;
    return active;
  };
  PerThread<Buffer<Index>> last_rows;  // For each column of Z, the last row that reached it.
  const auto count = [&, active_among, k_axis = tiled.a_nest.k,
                      n_axis = tiled.b_nest.rows](Span rows) {
    Index* const last_row = last_rows.Local(size_t{b.cols()}, kMaxIndex).data();
    RowCounts counts;
    std::vector<Index> scratch;
    for (Index row = rows.begin; row < rows.end; ++row) {
      // The slabs of the row's tiles, from which those up to the current k are dropped.
      std::span<const Index> later = tiled.SlabsOfA(row, scratch);
      for (const Index k : a.Row(row)) {
        later = later.subspan(later.front() == k_axis.OuterOf(k) ? 1 : 0);
        if (later.empty()) break;
        for (const Index column : b.Row(k)) {
          const Count spills = active_among(later, n_axis.TileOf(column));
          counts.spilled += std::exchange(last_row[column], row) != row ? spills : 0;
        }
      }
    }
    return counts;
  };
  return SumOverRows(a, count).spilled;
}

}  // namespace tailors::internal
