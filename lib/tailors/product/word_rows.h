#ifndef TAILORS_PRODUCT_WORD_ROWS_H_
#define TAILORS_PRODUCT_WORD_ROWS_H_

#include "tailors/base/search.h"
#include "tailors/matrix/pattern.h"
#include "tailors/tiling/geometry.h"

namespace tailors::internal {

// The rows of B (K × N) in the form that the symbolic product reads. A row of Z is the union of
// some rows of B, and is built in a bitmap over N. A "union step" ORs one entry of a row of B into
// that bitmap:
// - If the rows are packed, an entry is a word's index and its 64 bits, so that one step does up to
//   64 multiplies (Deveci, Trott and Rajamanickam, 2018).
// - Otherwise an entry is one nonzero of B, whose column is the number of its bit.
//
// Spills are counted by output block, so each block begins at a new word of the bitmap.
struct WordRows {
  // `blocks` cuts N into output blocks, and `multiplies` is the size of the product. Rows that are
  // not `aligned` are always packed. Aligned rows are packed only if the product is large enough to
  // repay the pass over B, and enough nonzeros share words.
  WordRows(const Pattern& b_by_k, const Axis& blocks, Count multiplies);

  bool packed() const { return !packed_offsets.empty(); }
  // Where each row's entries begin: in `words` and `bits` if packed, and otherwise in `plain`.
  const Count* offsets() const { return packed() ? packed_offsets.data() : plain->offsets(); }

  // The union steps that uniting the rows `k` of B takes.
  Count Steps(std::span<const Index> k) const {
    const Count* begin = offsets();
    Count steps = 0;
    for (const Index row : k) steps += begin[row + 1] - begin[row];
    return steps;
  }

  // Calls visit(word, bits) for each entry of row `k`.
  template <typename Visit>
  void ForEachWord(Index k, Visit visit) const {
    if (packed()) {
      for (Count i = packed_offsets[k], last = packed_offsets[k + 1]; i < last; ++i)
        visit(words[i], bits[i]);
    } else {
      for (const Index n : plain->Row(k)) visit(n / 64, uint64_t{1} << (n % 64));
    }
  }

  // The same for the entries in a range of words. The rows must be `aligned`.
  template <typename Visit>
  void ForEachWordIn(Index k, Span among, Visit visit) const {
    if (packed()) {
      const std::span<const Index> row(words.data() + packed_offsets[k],
                                       words.data() + packed_offsets[k + 1]);
      for (size_t i = among.begin == 0 ? 0 : CountBelow(row, among.begin);
           i < row.size() && row[i] < among.end; ++i)
        visit(row[i], bits[packed_offsets[k] + i]);
    } else {
      const std::span<const Index> row = plain->Row(k);
      for (size_t i = among.begin == 0 ? 0 : CountBelow(row, 64 * among.begin);
           i < row.size() && row[i] / 64 < among.end; ++i)
        visit(row[i] / 64, uint64_t{1} << (row[i] % 64));
    }
  }

  // Prefetches the beginnings of the first few of the rows `ks`.
  void Prefetch(std::span<const Index> ks) const {
    constexpr size_t kMostRows = 16;
    const Index* const entries = packed() ? words.data() : plain->indices();
    for (const Index k : ks.first(std::min(ks.size(), kMostRows))) {
      __builtin_prefetch(entries + offsets()[k]);
      if (packed()) __builtin_prefetch(bits.data() + offsets()[k]);
    }
  }

  // The number of a column's bit in the bitmap.
  Count BitOf(Index column) const {
    if (aligned) return column;
    const Index block = block_axis.TileOf(column);
    return block * words_per_block * 64 + (column - block_axis.SpanOf(block).begin);
  }

  const Pattern* plain;  // B itself.
  // Whether the blocks begin at multiples of 64 anyway, so that the bitmap needs no padding and is
  // the same as with all of N as one block.
  bool aligned;
  Count words_per_block;
  Count word_count;  // Of the whole bitmap.
  // The packed rows, in compressed-row form. All three are empty if the rows are not packed.
  Buffer<Count> packed_offsets;
  Buffer<Index> words;
  Buffer<uint64_t> bits;
  Axis block_axis;
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_WORD_ROWS_H_
