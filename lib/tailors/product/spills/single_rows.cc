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

}  // namespace

bool SuitsSingleRows(const TiledProduct& tiled, Count multiplies, Count tile_pairs) {
  // A table is marked and cleared by pairs of tiles or by words, and the bound on the steps here is
  // loose.
  constexpr Count kStepsPerMark = 4;
  const Count marks = std::min(tile_pairs, Count{tiled.workload.m()} * tiled.b_tiles.grid.rows());
  return tiled.a_nest.rows.inner() == 1 && tiled.a_nest.k.per_outer() == 1 &&
         WordsOfBlockBits(tiled.b_tiles.grid) <= tiled.workload.b().nonzeros() &&
         Wide{multiplies} * LongestRow(tiled.a_tiles.grid) <= Wide{kStepsPerMark} * marks;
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
  PerThread<Buffer<Index>> last_rows;  // By column: the last row to reach it.
  const auto count = [&, active_among, k_axis = tiled.a_nest.k,
                      n_axis = tiled.b_nest.rows](Span rows) {
    Index* const last_row = last_rows.Local(size_t{b.cols()}, kMaxIndex).data();
    RowCounts counts;
    for (Index row = rows.begin; row < rows.end; ++row) {
      std::span<const Index> later = tiled.a_tiles.grid.Row(row);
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
