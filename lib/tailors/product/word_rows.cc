#include "tailors/product/word_rows.h"

#include <numeric>

#include "tailors/base/parallel.h"

namespace tailors::internal {
namespace {

constexpr Count kMinMultipliesPerNonzero = 8;
constexpr Count kFewWords = Count{1} << 24;
constexpr double kMinNonzerosPerWord = 1.25;

// Calls visit(word, bit, whether the word is new) for each nonzero of a row.
template <bool kAligned, typename Visit>
void ForEachBit(std::span<const Index> row, const WordRows& rows, Visit visit) {
  Count previous = ~Count{0};
  for (const Index column : row) {
    const Count bit = kAligned ? column : rows.BitOf(column);
    visit(static_cast<Index>(bit / 64), uint64_t{1} << (bit % 64), bit / 64 != previous);
    previous = bit / 64;
  }
}

template <bool kAligned>
void Pack(WordRows& rows) {
  const Pattern& plain = *rows.plain;
  const std::vector<Index> cuts = plain.CutRows(Count{1} << 15);
  Buffer<Count> offsets(size_t{plain.rows()} + 1);
  offsets[0] = 0;
  ParallelFor(cuts.size() - 1, [&](size_t piece) {
    for (Index k = cuts[piece]; k < cuts[piece + 1]; ++k) {
      Count words = 0;
      ForEachBit<kAligned>(plain.Row(k), rows, [&](Index /*word*/, uint64_t /*bit*/, bool is_new) {
        words += is_new ? 1 : 0;
      });
      offsets[k + 1] = words;
    }
  });
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  if (kAligned) {
    // A word takes three times a nonzero's memory, which a large matrix cannot spare for little.
    if (offsets.back() > std::max(kFewWords, plain.nonzeros() / 3)) return;
    // A long row is used more often than a short one, about in step with its length.
    double before = 0;
    double after = 0;
    for (Index k = 0; k < plain.rows(); ++k) {
      const auto length = static_cast<double>(plain.Row(k).size());
      before += length * length;
      after += length * static_cast<double>(offsets[k + 1] - offsets[k]);
    }
    if (before < kMinNonzerosPerWord * after) return;
  }

  rows.words.resize(offsets.back());
  rows.bits.resize(offsets.back());
  ParallelFor(cuts.size() - 1, [&](size_t piece) {
    Index* words = rows.words.data();
    uint64_t* bits = rows.bits.data();
    Count next = offsets[cuts[piece]];
    uint64_t held = 0;
    for (Index k = cuts[piece]; k < cuts[piece + 1]; ++k) {
      ForEachBit<kAligned>(plain.Row(k), rows, [&](Index word, uint64_t bit, bool is_new) {
        next += is_new ? 1 : 0;
        held = (held & (uint64_t{is_new} - 1)) | bit;
        words[next - 1] = word;
        bits[next - 1] = held;
      });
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
