#ifndef TAILORS_PRODUCT_SPILLS_LATER_SLABS_H_
#define TAILORS_PRODUCT_SPILLS_LATER_SLABS_H_

#include <memory>
#include <vector>

#include "tailors/product/spills/tiled_product.h"

namespace tailors::internal {

// The PE slabs in which each of B's fuller blocks has a tile, as bitmaps. A GLB slab has a field of
// bits and a spare bit above it, so that one addition finds the nonzero fields of a word. A field
// too wide for that has words of its own.
class SlabBitmaps {
 public:
  explicit SlabBitmaps(const TiledProduct& tiled);

  size_t words() const { return words_; }

  // Null for a block with so few tiles that its list is the quicker.
  const uint64_t* Of(Index block) const {
    return place_[block] == kMaxIndex ? nullptr : bits_.data() + place_[block] * words_;
  }

  void Set(Index pe_slab, uint64_t* bitmap) const {
    bitmap[bit_of_[pe_slab] / 64] |= uint64_t{1} << (bit_of_[pe_slab] % 64);
  }
  size_t WordOf(Index pe_slab) const { return bit_of_[pe_slab] / 64; }

  // The GLB slabs, from that of `pe_slab` on, in which both have a bit. `pe_slab` begins its GLB
  // slab.
  Count SharedFrom(Index pe_slab, const uint64_t* x, const uint64_t* y) const;

 private:
  size_t words_ = 0;
  size_t words_per_field_ = 0;  // 0 if fields share words.
  uint64_t spare_bits_ = 0;
  uint64_t field_bits_ = 0;
  std::vector<Count> bit_of_;  // By PE slab.
  std::vector<Index> place_;   // By block.
  Buffer<uint64_t> bits_;
};

// Finds how often single outputs spill. Each thread needs its own.
class LaterSlabs {
 public:
  // Both must outlive it. Outputs on the diagonal can be taken as 0, if they are counted apart.
  LaterSlabs(const TiledProduct& tiled, const SlabBitmaps& bitmaps, bool skips_diagonal = false);

  // The spills of the output that `k` first reaches. It is quickest if calls for one row of blocks
  // come together.
  Count SpillsOf(Index row, Index k, Index column);

  // Asks the memory for what such a call will need.
  void Prefetch(Index k, Index column) const;

  // What all the calls have cost, in steps of about a nanosecond.
  Count steps() const { return steps_; }

 private:
  void MoveTo(Index block_row);
  Index SlabAfter(Index k) const;

  const TiledProduct& tiled_;
  const SlabBitmaps& bitmaps_;
  bool skips_diagonal_;
  Index block_row_ = kMaxIndex;
  // For that row of blocks, by PE slab: 1 + the GLB slab if it has a tile there, and otherwise 0.
  std::vector<Index> active_;
  std::vector<uint64_t> bitmap_;
  Count steps_ = 0;
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_SPILLS_LATER_SLABS_H_
