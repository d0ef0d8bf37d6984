#ifndef TAILORS_PRODUCT_SPILLS_LATER_SLABS_H_
#define TAILORS_PRODUCT_SPILLS_LATER_SLABS_H_

#include <memory>
#include <vector>

#include "tailors/product/spills/tiled_product.h"

namespace tailors::internal {

// For each column of blocks in which B has many tiles, a bitmap of the PE slabs that have one.
// ANDing it with the like bitmap of a row of A's tiles shows which GLB slabs are active for their
// block.
//
// The bits of one GLB slab's PE slabs form a field, with a spare bit above it, so that
// CountSharedFields() can test all the fields of a word at once. If a GLB slab has 64 or more PE
// slabs, each field has whole words of its own instead.
class SlabBitmaps {
 public:
  explicit SlabBitmaps(const TiledProduct& tiled);

  // The length of each bitmap.
  size_t words() const { return words_; }

  // The bitmap of `block`. It is null if the block has so few tiles that walking their list is
  // quicker.
  const uint64_t* Of(Index block) const {
    return place_[block] == kMaxIndex ? nullptr : bits_.data() + place_[block] * words_;
  }

  // Sets the bit of `pe_slab` in a bitmap that has this layout.
  void Set(Index pe_slab, uint64_t* bitmap) const {
    bitmap[bit_of_[pe_slab] / 64] |= uint64_t{1} << (bit_of_[pe_slab] % 64);
  }
  size_t WordOf(Index pe_slab) const { return bit_of_[pe_slab] / 64; }

  // Counts the GLB slabs in which bitmaps `x` and `y` have a bit in common, from the GLB slab of
  // `pe_slab` on. `pe_slab` must be the first PE slab of its GLB slab.
  Count SharedFrom(Index pe_slab, const uint64_t* x, const uint64_t* y) const;

 private:
  size_t words_ = 0;
  size_t words_per_field_ = 0;  // 0 if fields share words.
  uint64_t spare_bits_ = 0;
  uint64_t field_bits_ = 0;
  std::vector<Count> bit_of_;  // The bit of each PE slab.
  std::vector<Index> place_;   // Which bitmap of `bits_` each block has, or kMaxIndex.
  Buffer<uint64_t> bits_;
};

// Finds how often single outputs spill, for the samplers. Each thread needs its own.
class LaterSlabs {
 public:
  // `tiled` and `bitmaps` must outlive this object. If `skips_diagonal`, outputs on the diagonal
  // count as having no spills, for a caller that counts those separately.
  LaterSlabs(const TiledProduct& tiled, const SlabBitmaps& bitmaps, bool skips_diagonal = false);

  // The spills of the output Z(row, column), given that `k` is the first to reach it. This is
  // quickest if the calls for one row of blocks come together.
  Count SpillsOf(Index row, Index k, Index column);

  // Prefetches what SpillsOf() will read of B's tiles for this `k` and `column`.
  void Prefetch(Index k, Index column) const;

  // What all calls of SpillsOf() have cost so far, in steps of about a nanosecond.
  Count steps() const { return steps_; }

 private:
  // Loads `active_` and `bitmap_` with A's tiles in another row of blocks.
  void MoveTo(Index block_row);
  Index SlabAfter(Index k) const;

  const TiledProduct& tiled_;
  const SlabBitmaps& bitmaps_;
  bool skips_diagonal_;
  Index block_row_ = kMaxIndex;
  std::vector<Index> scratch_;
  // A's tiles in `block_row_`, in two forms. For each PE slab, `active_` has 0 if there is no tile,
  // and otherwise 1 + the GLB slab. `bitmap_` has the layout of SlabBitmaps.
  std::vector<Index> active_;
  std::vector<uint64_t> bitmap_;
  Count steps_ = 0;
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_SPILLS_LATER_SLABS_H_
