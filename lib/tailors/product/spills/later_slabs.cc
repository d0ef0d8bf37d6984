// Finds an output's spills by intersecting two sets of PE slabs: those in which A has a tile for
// the output's block, and those in which B has one. Each GLB slab that holds a common PE slab, and
// comes after the slab that first reaches the output, is one spill.
//
// A's set is kept from call to call. B's set is a bitmap if it is large, and the two are then
// ANDed. Otherwise B's list of tiles is walked from its end, and each is looked up in A's set.
#include "tailors/product/spills/later_slabs.h"

#include "tailors/base/parallel.h"
#include "tailors/product/shared_fields.h"

namespace tailors::internal {

SlabBitmaps::SlabBitmaps(const TiledProduct& tiled)
    : bit_of_(tiled.a_nest.k.tiles()), place_(tiled.b_nest.rows.tiles(), kMaxIndex) {
  const Axis& k = tiled.a_nest.k;
  const Count width = k.per_outer();
  const Count fields = 64 / (width + 1);  // In a word.
  words_per_field_ = fields > 0 ? 0 : CeilDiv(width, 64);
  for (Count field = 0; field < fields; ++field) {
    spare_bits_ |= uint64_t{1} << (field * (width + 1) + width);
    field_bits_ |= ((uint64_t{1} << width) - 1) << (field * (width + 1));
  }
  words_ = fields > 0 ? CeilDiv(k.outer_tiles(), fields) : k.outer_tiles() * words_per_field_;
  for (Index slab = 0; slab < bit_of_.size(); ++slab) {
    const Count field = k.ParentOf(slab);
    const Count first = fields > 0 ? field / fields * 64 + field % fields * (width + 1)
                                   : field * words_per_field_ * 64;
    bit_of_[slab] = first + (slab - field * width);
  }

  // A block gets a bitmap only if it has this many tiles for each word, so the bitmaps take at most
  // two bytes for each tile.
  constexpr size_t kLeastTilesPerWord = 4;
  const Pattern& grid = tiled.b_tiles.grid;
  std::vector<Index> blocks;
  for (Index block = 0; block < place_.size(); ++block) {
    if (grid.Row(block).size() < kLeastTilesPerWord * words_) continue;
    place_[block] = static_cast<Index>(blocks.size());
    blocks.push_back(block);
  }
  bits_.resize(blocks.size() * words_);
  ParallelRanges(blocks.size(), CeilDiv(1 << 14, words_ + 1), [&](size_t first, size_t last) {
    for (size_t i = first; i < last; ++i) {
      uint64_t* const bitmap = bits_.data() + i * words_;
      std::fill_n(bitmap, words_, 0);
      for (const Index slab : grid.Row(blocks[i])) Set(slab, bitmap);
    }
  });
}

Count SlabBitmaps::SharedFrom(Index pe_slab, const uint64_t* x, const uint64_t* y) const {
  size_t word = WordOf(pe_slab);
  if (words_per_field_ == 0) {
    return CountSharedFields({x + word, x + words_}, y + word,
                             ~uint64_t{0} << (bit_of_[pe_slab] % 64), {field_bits_, spare_bits_});
  }
  Count shared = 0;
  for (; word < words_; word += words_per_field_) {
    uint64_t both = 0;
    for (size_t i = word; i < word + words_per_field_; ++i) both |= x[i] & y[i];
    shared += both != 0 ? 1 : 0;
  }
  return shared;
}

LaterSlabs::LaterSlabs(const TiledProduct& tiled, const SlabBitmaps& bitmaps, bool skips_diagonal)
    : tiled_(tiled),
      bitmaps_(bitmaps),
      skips_diagonal_(skips_diagonal),
      active_(tiled.a_nest.k.tiles()),
      bitmap_(bitmaps.words()) {}

void LaterSlabs::MoveTo(Index block_row) {
  if (block_row_ != kMaxIndex) {
    for (const Index slab : tiled_.SlabsOfA(block_row_, scratch_)) {
      active_[slab] = 0;
      bitmap_[bitmaps_.WordOf(slab)] = 0;
    }
  }
  block_row_ = block_row;
  for (const Index slab : tiled_.SlabsOfA(block_row, scratch_)) {
    active_[slab] = tiled_.a_nest.k.ParentOf(slab) + 1;
    bitmaps_.Set(slab, bitmap_.data());
  }
}

// The first PE slab of the GLB slab after the one that holds `k`. If there is none, it is the
// number of PE slabs.
Index LaterSlabs::SlabAfter(Index k) const {
  const Axis& axis = tiled_.a_nest.k;
  return static_cast<Index>(
      std::min<Count>(Count{axis.OuterOf(k) + 1} * axis.per_outer(), active_.size()));
}

void LaterSlabs::Prefetch(Index k, Index column) const {
  const Index block = tiled_.b_nest.rows.TileOf(column);
  const Index first = SlabAfter(k);
  if (first == active_.size()) return;
  // Only the first few cache lines are prefetched; the hardware prefetcher follows on from there.
  constexpr size_t kLines = 4;
  const uint64_t* const bitmap = bitmaps_.Of(block);
  if (bitmap == nullptr) {
    constexpr size_t kLineSlabs = 16;  // In a 64-byte cache line.
    const std::span<const Index> slabs = tiled_.b_tiles.grid.Row(block);
    for (size_t line = 0; line < kLines; ++line)
      __builtin_prefetch(&slabs.back() - std::min(line * kLineSlabs, slabs.size() - 1));
    return;
  }
  constexpr size_t kLineWords = 8;
  const size_t word = bitmaps_.WordOf(first);
  for (size_t i = word; i < std::min(word + kLines * kLineWords, bitmaps_.words()); i += kLineWords)
    __builtin_prefetch(bitmap + i);
}

Count LaterSlabs::SpillsOf(Index row, Index k, Index column) {
  constexpr Count kStepsToBegin = 20;  // The cost of a call beside its walk.
  const Index first = SlabAfter(k);
  if (first == active_.size() || (skips_diagonal_ && row == column)) return 0;
  if (const Index block_row = tiled_.a_nest.rows.TileOf(row); block_row != block_row_)
    MoveTo(block_row);
  const Index block = tiled_.b_nest.rows.TileOf(column);
  if (const uint64_t* const bitmap = bitmaps_.Of(block); bitmap != nullptr) {
    steps_ += kStepsToBegin + (bitmaps_.words() - bitmaps_.WordOf(first)) / 2;
    return bitmaps_.SharedFrom(first, bitmap_.data(), bitmap);
  }
  const std::span<const Index> slabs = tiled_.b_tiles.grid.Row(block);
  Count spills = 0;
  // `counted` is the last GLB slab that was counted. The walk goes backwards, so a GLB slab is new
  // if it is lower than that. Where A has no tile, `active_` − 1 wraps around to the largest Index,
  // which is never lower.
  Index counted = ~Index{0};
  auto slab = slabs.rbegin();
  for (; slab != slabs.rend() && *slab >= first; ++slab) {
    const Index lowest = std::min(counted, active_[*slab] - 1);
    spills += (Count{lowest} - counted) >> 63;  // 1 if lower; a branch would mispredict.
    counted = lowest;
  }
  steps_ += kStepsToBegin + static_cast<Count>(slab - slabs.rbegin());
  return spills;
}

}  // namespace tailors::internal
