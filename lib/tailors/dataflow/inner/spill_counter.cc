// For each row of output blocks, a bit is set for every (block, GLB slab) with a pair of nonempty
// PE tiles; the product kernel then weighs each new output by the bits after its own.
#include "tailors/dataflow/inner/spill_counter.h"

namespace tailors::internal::inner {
namespace {

// Slabs are handled in windows that keep the masks within this many words.
constexpr Count kMaxMaskWords = Count{1} << 21;

}  // namespace

SpillCounter::SpillCounter(const TiledProduct& tiled, const WordRows& b_words,
                           const Pattern& blocks_by_slab)
    : tiled_(tiled),
      blocks_by_slab_(blocks_by_slab),
      product_(tiled.workload.a(), b_words),
      number_of_slab_(tiled.a_nest.k.outer_tiles()) {
  activity_.slab_of_k = Divider(tiled.a_nest.k.outer());
  activity_.number_of_slab = number_of_slab_.data();
}

RowCounts SpillCounter::CountRows(Span rows) {
  RowCounts total;
  for (Index row = rows.begin; row < rows.end;) {
    const Index block_row = tiled_.a_nest.rows.TileOf(row);
    const Index end = std::min(rows.end, tiled_.a_nest.rows.SpanOf(block_row).end);
    const RowCounts counts = CountInBlockRow(block_row, {row, end});
    total.nonzeros += counts.nonzeros;
    total.spilled += counts.spilled;
    row = end;
  }
  return total;
}

RowCounts SpillCounter::CountInBlockRow(Index block_row, Span rows) {
  const Axis& k = tiled_.a_nest.k;
  std::span<const Index> slabs = tiled_.a_tiles.grid.Row(block_row);
  Index numbered = 0;
  Index previous = kMaxIndex;
  for (const Index slab : slabs) {
    numbered += std::exchange(previous, k.ParentOf(slab)) != k.ParentOf(slab) ? 1U : 0U;
    number_of_slab_[previous] = numbered - 1;
  }
  const Count blocks = tiled_.b_nest.rows.tiles();
  if (numbered <= 1 || blocks == 0) return product_.CountRows(rows);

  activity_.layers =
      static_cast<Index>(std::min(CeilDiv(numbered, 64), CeilDiv(kMaxMaskWords, blocks)));
  const Count words = blocks * activity_.layers;
  if (masks_.size() < words) masks_.resize(words);
  activity_.masks = masks_.data();

  RowCounts total;
  for (activity_.first_number = 0; !slabs.empty();
       activity_.first_number += 64 * activity_.layers) {
    const auto end = std::partition_point(slabs.begin(), slabs.end(), [&](Index slab) {
      return BitOf(slab) < 64 * activity_.layers;
    });
    const std::span<const Index> window(slabs.begin(), end);
    slabs = slabs.subspan(window.size());

    const Count tile_pairs = Mark(window);
    const RowCounts counts = product_.CountRows(rows, &activity_);
    total = {counts.nonzeros, total.spilled + counts.spilled};
    if (words < 8 * tile_pairs) {
      std::fill_n(masks_.begin(), words, 0);
    } else {
      Unmark(window);
    }
  }
  return total;
}

Index SpillCounter::BitOf(Index pe_slab) const {
  return number_of_slab_[tiled_.a_nest.k.ParentOf(pe_slab)] - activity_.first_number;
}

// Returns the number of tile pairs.
Count SpillCounter::Mark(std::span<const Index> slabs) {
  const size_t layers = activity_.layers;
  Count pairs = 0;
  for (const Index slab : slabs) {
    uint64_t* layer = masks_.data() + BitOf(slab) / 64;
    const uint64_t bit = uint64_t{1} << (BitOf(slab) % 64);
    const std::span<const Index> blocks = blocks_by_slab_.Row(slab);
#pragma GCC unroll 4
    for (const Index block : blocks) layer[block * layers] |= bit;
    pairs += blocks.size();
  }
  return pairs;
}

void SpillCounter::Unmark(std::span<const Index> slabs) {
  const size_t layers = activity_.layers;
  for (const Index slab : slabs) {
    uint64_t* layer = masks_.data() + BitOf(slab) / 64;
    for (const Index block : blocks_by_slab_.Row(slab)) layer[block * layers] = 0;
  }
}

}  // namespace tailors::internal::inner
