#ifndef TAILORS_PRODUCT_WORD_ROWS_H_
#define TAILORS_PRODUCT_WORD_ROWS_H_

#include "tailors/matrix/pattern.h"
#include "tailors/tiling/geometry.h"

namespace tailors::internal {

// The rows of B (K × N) as bits of a bitmap over N, laid out so that no 64-bit word straddles two
// output blocks. Where nonzeros share words, a row is packed as a list of (word, bits), and a
// union handles up to 64 multiplies in one step (Deveci, Trott and Rajamanickam, 2018).
struct WordRows {
  // `blocks` cuts N into output blocks. Packing costs a pass, so it is tried only if `multiplies`
  // can repay that.
  WordRows(const Pattern& b_by_k, const Axis& blocks, Count multiplies);

  bool packed() const { return !packed_offsets.empty(); }
  const Count* offsets() const { return packed() ? packed_offsets.data() : plain->offsets(); }

  // The union steps that the rows `k` take together.
  Count Steps(std::span<const Index> k) const {
    const Count* begin = offsets();
    Count steps = 0;
    for (const Index row : k) steps += begin[row + 1] - begin[row];
    return steps;
  }

  // Where a column lies in the bitmap.
  Count BitOf(Index column) const {
    if (aligned) return column;
    const Index block = block_axis.TileOf(column);
    return block * words_per_block * 64 + (column - block_axis.SpanOf(block).begin);
  }

  const Pattern* plain;  // Unless packed, a nonzero's column is its bit.
  bool aligned;          // Blocks begin at words, so the rows are the same as with N as one block.
  Count words_per_block;
  Count word_count;
  Buffer<Count> packed_offsets;
  Buffer<Index> words;
  Buffer<uint64_t> bits;
  Axis block_axis;
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_WORD_ROWS_H_
