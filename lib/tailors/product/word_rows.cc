// Packs B's rows in two parallel passes. The first counts the words that each range of rows will
// take, which shows whether packing pays and where each range's words begin. The second writes
// them.
#include "tailors/product/word_rows.h"

#include <utility>

#include "tailors/base/parallel.h"

namespace tailors::internal {
namespace {

// Aligned rows are packed only if the product reads each nonzero of B this often on average.
constexpr Count kMinMultipliesPerNonzero = 8;
// Packed rows of up to this many words are never refused for the memory that they take.
constexpr Count kFewWords = Count{1} << 24;
// Packing must divide the union steps by at least this much.
constexpr double kMinNonzerosPerWord = 1.25;

// Calls visit(word, bit mask, is_new) for each nonzero of a row. `is_new` is true for the row's
// first nonzero in each word.
template <bool kAligned, typename Visit>
void ForEachBit(std::span<const Index> row, const WordRows& rows, Visit visit) {
  Count previous = ~Count{0};
  for (const Index column : row) {
    const Count bit = kAligned ? column : rows.BitOf(column);
    visit(static_cast<Index>(bit / 64), uint64_t{1} << (bit % 64), bit / 64 != previous);
    previous = bit / 64;
  }
}

// The size of some rows once packed, and estimates of the union steps with and without packing.
// Each row is taken to be read as many times as it has nonzeros, which is exact for A·Aᵀ.
struct Packing {
  Count words = 0;
  double plain_steps = 0;
  double packed_steps = 0;
};

template <bool kAligned>
Packing PackingOf(Span ks, const WordRows& rows) {
  Packing packing;
  for (Index k = ks.begin; k < ks.end; ++k) {
    const std::span<const Index> row = rows.plain->Row(k);
    Index words = 0;
    ForEachBit<kAligned>(
        row, rows, [&](Index /*word*/, uint64_t /*bit*/, bool is_new) { words += is_new ? 1 : 0; });
    const auto length = static_cast<double>(static_cast<Index>(row.size()));
    packing.words += words;
    packing.plain_steps += length * length;
    packing.packed_steps += length * words;
  }
  return packing;
}

template <bool kAligned>
void Pack(WordRows& rows) {
  const Pattern& plain = *rows.plain;
  const std::vector<Index> cuts = plain.CutRows(Count{1} << 15);
  std::vector<Packing> pieces(cuts.size() - 1);
  ParallelFor(pieces.size(), [&](size_t piece) {
    pieces[piece] = PackingOf<kAligned>({cuts[piece], cuts[piece + 1]}, rows);
  });
  Packing all;
  std::vector<Count> first_word;
  for (const Packing& piece : pieces) {
    first_word.push_back(std::exchange(all.words, all.words + piece.words));
    all.plain_steps += piece.plain_steps;
    all.packed_steps += piece.packed_steps;
  }
  // A packed word takes 12 bytes and a plain nonzero 4, so this keeps the packed copy of a large B
  // no larger than B's own column indices.
  if (kAligned && (all.words > std::max(kFewWords, plain.nonzeros() / 3) ||
                   all.plain_steps < kMinNonzerosPerWord * all.packed_steps))
    return;

  Buffer<Count> offsets(size_t{plain.rows()} + 1);
  offsets[0] = 0;
  rows.words.resize(all.words);
  rows.bits.resize(all.words);
  ParallelFor(pieces.size(), [&](size_t piece) {
    Index* words = rows.words.data();
    uint64_t* bits = rows.bits.data();
    Count next = first_word[piece];
    uint64_t held = 0;
    for (Index k = cuts[piece]; k < cuts[piece + 1]; ++k) {
      ForEachBit<kAligned>(plain.Row(k), rows, [&](Index word, uint64_t bit, bool is_new) {
        next += is_new ? 1 : 0;
        // The mask clears `held` at the start of a new word, without a branch.
        held = (held & (uint64_t{is_new} - 1)) | bit;
        words[next - 1] = word;
        bits[next - 1] = held;
      });
      offsets[k + 1] = next;
    }
  });
  rows.packed_offsets = std::move(offsets);
}

}  // namespace

WordRows::WordRows(const Pattern& b_by_k, const Axis& blocks, Count multiplies)
    : plain(&b_by_k),
      aligned(blocks.tiles() <= 1 || (blocks.even() && blocks.inner() % 64 == 0)),
      words_per_block(CeilDiv(blocks.inner(), 64)),
      word_count(words_per_block * blocks.tiles()),
      block_axis(blocks) {
  if (!aligned) {
    Pack<false>(*this);
  } else if (multiplies >= kMinMultipliesPerNonzero * b_by_k.nonzeros()) {
    Pack<true>(*this);
  }
}

}  // namespace tailors::internal
