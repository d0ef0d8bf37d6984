// Counts spills exactly, one row of output blocks at a time:
//
// 1. The GLB slabs in which A has a tile in this row of blocks are numbered.
// 2. A SpillTable gets a bit for each block and each such slab that is active for it.
// 3. RowProduct multiplies the rows. For each new output, it counts the bits of the output's block
//    after the slab that first reached it.
//
// If the table would be too large, the slabs are taken a window at a time, and the rows are
// multiplied once for each window.
#include "tailors/product/spills/spill_counter.h"

#include "tailors/base/bits.h"
#include "tailors/tiling/rows_within.h"

namespace tailors::internal {
namespace {

// A window has as many layers as make a table of about this many words (16 MiB).
constexpr Count kMaxTableWords = Count{1} << 21;
constexpr Index kLayerSlabs = SpillTable::kLayerSlabs;

// Transposes each of `width` matrices of 64 × 64 bits in place (Warren, Hacker's Delight, 7-3).
// They stand side by side: row r of matrix i is rows[r * width + i].
void TransposeSquares(uint64_t* rows, size_t width) {
  uint64_t low = ~uint32_t{0};
  for (size_t side = 32; side > 0; side /= 2, low ^= low << side) {
    for (size_t first = 0; first < 64; first += 2 * side) {
      uint64_t* __restrict upper = rows + first * width;
      uint64_t* __restrict lower = upper + side * width;
      for (size_t i = 0; i < side * width; ++i) {
        const uint64_t swapped = ((upper[i] >> side) ^ lower[i]) & low;
        upper[i] ^= swapped << side;
        lower[i] ^= swapped;
      }
    }
  }
}

}  // namespace

SpillCounter::SpillCounter(const TiledProduct& tiled, const WordRows& b_words,
                           const Pattern& blocks_by_slab, std::span<const uint64_t> block_bits,
                           Reach reach)
    : tiled_(tiled),
      blocks_by_slab_(blocks_by_slab),
      block_bits_(block_bits),
      reach_(reach),
      product_(std::in_place, tiled.workload.a(), b_words),
      number_of_slab_(tiled.a_nest.k.outer_tiles()) {}

SpillCounter::SpillCounter(const TiledProduct& tiled, const FreshPlan& plan,
                           const Pattern& blocks_by_slab, std::span<const uint64_t> block_bits)
    : tiled_(tiled),
      blocks_by_slab_(blocks_by_slab),
      block_bits_(block_bits),
      reach_(Reach::kWholeRow),
      plan_(&plan),
      fresh_(plan),
      number_of_slab_(tiled.a_nest.k.outer_tiles()) {}

RowCounts SpillCounter::Multiply(Span rows, const SpillTable* table) {
  if (product_) return product_->CountRows(rows, reach_, table);
  RowCounts counts;
  const auto tally = [&](Index k) {
    return [&counts, table, after = table != nullptr ? table->SlabsAfter(k) : SpillTable::After()](
               Index block, Count outputs) {
      counts.nonzeros += outputs;
      if (table != nullptr) counts.spilled += outputs * after.SpillsIn(block);
    };
  };
  for (Index row = rows.begin; row < rows.end; ++row)
    fresh_->AddRow(row, tiled_.workload.a().Row(row), tally);
  fresh_->Flush(tally);
  return counts;
}

RowCounts SpillCounter::CountRows(Span rows, bool with_nonzeros) {
  table_.slab_of_k = Divider(tiled_.a_nest.k.outer());
  table_.number_of_slab = number_of_slab_.data();
  if (fresh_ && plan_->PassedItsLimit()) return {};
  RowCounts total;
  const Pattern& a = tiled_.workload.a();
  std::vector<Index> scratch;
  std::vector<Index> next_scratch;
  for (Index row = rows.begin; row < rows.end;) {
    if (a.Offset(row) == a.Offset(row + 1)) {
      row = SkipEmptyRows(a, row + 1, rows.end);
      continue;
    }
    const Index block_row = tiled_.a_nest.rows.TileOf(row);
    // Rows of blocks that have their tiles in the same slabs share one table.
    const std::span<const Index> slabs = tiled_.SlabsOfA(block_row, scratch);
    Index last = block_row;
    while (tiled_.a_nest.rows.SpanOf(last).end < rows.end &&
           std::ranges::equal(tiled_.SlabsOfA(last + 1, next_scratch), slabs))
      ++last;
    const Index end = std::min(rows.end, tiled_.a_nest.rows.SpanOf(last).end);
    const RowCounts counts = CountInBlockRow(last, slabs, {row, end}, with_nonzeros);
    total.nonzeros += counts.nonzeros;
    total.spilled += counts.spilled;
    row = end;
  }
  if (fresh_) plan_->AddSteps(fresh_->EndTask());
  return total;
}

RowCounts SpillCounter::CountInBlockRow(Index block_row, std::span<const Index> slabs, Span rows,
                                        bool with_nonzeros) {
  const Axis& k = tiled_.a_nest.k;
  Index numbered = 0;
  Index previous = kMaxIndex;
  for (const Index slab : slabs) {
    numbered += std::exchange(previous, k.ParentOf(slab)) != k.ParentOf(slab) ? 1U : 0U;
    number_of_slab_[previous] = numbered - 1;
  }
  // A mirrored product stops at the diagonal, so it needs no blocks beyond that.
  const Index blocks = reach_ == Reach::kMirrored ? block_row + 1 : tiled_.b_nest.rows.tiles();
  if (numbered <= 1 || blocks == 0) return with_nonzeros ? Multiply(rows, nullptr) : RowCounts();

  table_.layer_words = CeilDiv(blocks, 64) * 64;
  table_.layers = static_cast<Index>(
      std::min({CeilDiv(numbered, kLayerSlabs), CeilDiv(kMaxTableWords, table_.layer_words),
                Count{SpillTable::kMostLayers}}));
  words_.resize(std::max(words_.size(), table_.layer_words * table_.layers));
  table_.words = words_.data();

  RowCounts total;
  const Index window_slabs = kLayerSlabs * table_.layers;
  for (table_.first_number = 0; !slabs.empty(); table_.first_number += window_slabs) {
    const auto end = std::partition_point(slabs.begin(), slabs.end(),
                                          [&](Index slab) { return BitOf(slab) < window_slabs; });
    const RowCounts counts = CountInWindow({slabs.begin(), end}, blocks, rows);
    // Every window sees all the outputs, but only its own share of the spills.
    total = {counts.nonzeros, total.spilled + counts.spilled};
    slabs = {end, slabs.end()};
  }
  return total;
}

RowCounts SpillCounter::CountInWindow(std::span<const Index> slabs, Index blocks, Span rows) {
  // The table can be filled and cleared by visiting each pair of tiles, or by sweeping whole words.
  // These rough costs choose between the two. Sweeping kWordsPerPair words costs as much as
  // visiting one pair, and transposing one word of the table as much as visiting kPairsPerTableWord
  // pairs.
  constexpr Count kWordsPerPair = 4;
  constexpr Count kPairsPerTableWord = 2;
  const Count words = table_.layer_words * table_.layers;
  Count pairs = 0;
  for (const Index slab : slabs) pairs += blocks_by_slab_.Row(slab).size();
  // Estimate the pairs that lie in the first `blocks` blocks.
  pairs = static_cast<Count>(Wide{pairs} * blocks / blocks_by_slab_.cols());
  const auto for_each_pair = [&](auto visit) {
    for (const Index slab : slabs) {
      for (const Index block : blocks_by_slab_.Row(slab)) {
        if (block >= blocks) break;
        visit(BitOf(slab) / kLayerSlabs, block);
      }
    }
  };

  if (!block_bits_.empty() &&
      slabs.size() * (table_.layer_words / 64) / kWordsPerPair + kPairsPerTableWord * words <
          pairs) {
    MarkByBitmaps(slabs, blocks);
  } else {
    MarkByPairs(slabs, blocks);
  }
  const bool sweeps = table_.layer_words < kWordsPerPair * pairs;
  if (sweeps) {
    CountLaterLayers({0, blocks});
  } else if (table_.layers > 1) {
    for_each_pair([&](Index /*layer*/, Index block) { CountLaterLayers({block, block + 1}); });
  }
  const RowCounts counts = Multiply(rows, &table_);
  if (sweeps) {
    std::fill_n(words_.begin(), words, 0);
  } else {
    for_each_pair([&](Index last_layer, Index block) {
      for (Index layer = 0; layer <= last_layer; ++layer)
        words_[layer * table_.layer_words + block] = 0;
    });
  }
  return counts;
}

Index SpillCounter::BitOf(Index pe_slab) const {
  return number_of_slab_[tiled_.a_nest.k.ParentOf(pe_slab)] - table_.first_number;
}

void SpillCounter::MarkByPairs(std::span<const Index> slabs, Index blocks) {
  for (const Index slab : slabs) {
    uint64_t* const layer = words_.data() + BitOf(slab) / kLayerSlabs * table_.layer_words;
    const uint64_t bit = uint64_t{1} << (BitOf(slab) % kLayerSlabs);
    for (const Index block : blocks_by_slab_.Row(slab)) {
      if (block >= blocks) break;
      layer[block] |= bit;
    }
  }
}

// For each layer, ORs the bitmaps of the PE slabs into one bitmap over the blocks for each GLB
// slab. Transposing those gives what the table needs: a word over the slabs for each block.
void SpillCounter::MarkByBitmaps(std::span<const Index> slabs, Index blocks) {
  const size_t width = CeilDiv(blocks, 64);
  const size_t slab_words = CeilDiv(blocks_by_slab_.cols(), 64);
  for (auto slab = slabs.begin(); slab != slabs.end();) {
    const Index layer = BitOf(*slab) / kLayerSlabs;
    square_.assign(64 * width, 0);
    for (; slab != slabs.end() && BitOf(*slab) / kLayerSlabs == layer; ++slab) {
      uint64_t* __restrict united = square_.data() + BitOf(*slab) % kLayerSlabs * width;
      const uint64_t* __restrict bits = block_bits_.data() + *slab * slab_words;
      for (size_t i = 0; i < width; ++i) united[i] |= bits[i];
    }
    TransposeSquares(square_.data(), width);
    uint64_t* out = words_.data() + layer * table_.layer_words;
    for (size_t word = 0; word < width; ++word) {
      for (size_t bit = 0; bit < 64; ++bit) *out++ = square_[bit * width + word];
    }
  }
}

void SpillCounter::CountLaterLayers(Span blocks) {
  constexpr uint64_t kSlabBits = (uint64_t{1} << kLayerSlabs) - 1;
  for (Index layer = table_.layers - 1; layer > 0; --layer) {
    const uint64_t* __restrict later = words_.data() + layer * table_.layer_words;
    uint64_t* __restrict words = words_.data() + (layer - 1) * table_.layer_words;
    for (size_t block = blocks.begin; block < blocks.end; ++block) {
      const uint64_t count = (later[block] >> kLayerSlabs) + CountBits(later[block] & kSlabBits);
      words[block] = (words[block] & kSlabBits) | count << kLayerSlabs;
    }
  }
}

}  // namespace tailors::internal
