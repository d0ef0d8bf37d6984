#ifndef TAILORS_PRODUCT_SPILLS_BLOCK_BITS_H_
#define TAILORS_PRODUCT_SPILLS_BLOCK_BITS_H_

#include "tailors/matrix/pattern.h"

namespace tailors::internal {

// How many words BlockBitsBySlab() returns.
inline Count WordsOfBlockBits(const Pattern& b_grid) {
  return CeilDiv(b_grid.rows(), 64) * b_grid.cols();
}

// A bitmap for each PE slab, with a bit for each column of blocks that is set if B has a nonempty
// tile there. Each bitmap takes ⌈columns of blocks / 64⌉ words. `b_grid` is the grid of B's PE
// tiles.
inline Buffer<uint64_t> BlockBitsBySlab(const Pattern& b_grid) {
  const Count words = CeilDiv(b_grid.rows(), 64);
  Buffer<uint64_t> bits(WordsOfBlockBits(b_grid), 0);
  for (Index block = 0; block < b_grid.rows(); ++block) {
    for (const Index slab : b_grid.Row(block))
      bits[slab * words + block / 64] |= uint64_t{1} << (block % 64);
  }
  return bits;
}

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_SPILLS_BLOCK_BITS_H_
