// The loops over the rows of B that the product's kernels share. It has no include guard, since
// row_product.cc includes it once for each instruction set.
#include <algorithm>
#include <array>
#include <utility>

#include "hwy/highway.h"
#include "tailors/product/row_product.h"

HWY_BEFORE_NAMESPACE();
namespace tailors::internal::HWY_NAMESPACE {

// Goes through the rows of B that a row of A names.
template <bool kPacked, Reach kReach>
class RowWalk {
 public:
  explicit RowWalk(const RowProduct::State& state)
      : b_(state.b),
        a_offsets_(state.a.offsets()),
        a_columns_(state.a.indices()),
        offsets_(state.b.offsets()),
        words_(kPacked ? state.b.words.data() : state.b.plain->indices()),
        bits_(state.b.bits.data()),
        steps_(offsets_[state.b.plain->rows()]),
        prefetch_end_(steps_ < kCachedSteps
                          ? 0
                          : state.a.nonzeros() - std::min(state.a.nonzeros(), 2 * kAhead)) {}

  // Calls begin(k) for each nonzero, and then step(word, bits) for each step of row k of B.
  template <typename Begin, typename Step>
  HWY_INLINE void operator()(Index row, Begin begin, Step step) const {
    const Count diagonal = kPacked && kReach == Reach::kMirrored ? b_.BitOf(row) : row;
    for (Count i = a_offsets_[row], row_end = a_offsets_[row + 1]; i < row_end; ++i) {
      if (i < prefetch_end_) Prefetch(i);
      const Index k = a_columns_[i];
      begin(k);
      Count j = offsets_[k];
      if constexpr (kReach == Reach::kWholeRow) {
        for (const Count end = offsets_[k + 1]; j < end; ++j) step(WordAt(j), BitsAt(j));
      } else if constexpr (kPacked) {  // Row k has the diagonal, so no other end is needed.
        const auto last = static_cast<Index>(diagonal / 64);
        for (; words_[j] < last; ++j) step(words_[j], bits_[j]);
        step(last, bits_[j] & ((uint64_t{1} << (diagonal % 64)) - 1));
      } else {
        for (; words_[j] != row; ++j) step(WordAt(j), BitsAt(j));
      }
    }
  }

  // Calls visit(k, row k of B) for each nonzero.
  template <typename Visit>
  HWY_INLINE void ForEachRowOfB(Index row, Visit visit) const {
    for (Count i = a_offsets_[row], row_end = a_offsets_[row + 1]; i < row_end; ++i) {
      if (i < prefetch_end_) Prefetch(i);
      visit(a_columns_[i], words_ + offsets_[a_columns_[i]]);
    }
  }

  // The first word that row k of B reaches. The row must not be empty.
  Index FirstWord(Index k) const { return WordAt(offsets_[k]); }

 private:
  static constexpr Count kCachedSteps = Count{1} << 15;
  static constexpr Count kAhead = 24;
  static constexpr Count kStepsAsked = 12;  // A short row often lies across two cache lines.

  Index WordAt(Count j) const { return kPacked ? words_[j] : words_[j] / 64; }
  uint64_t BitsAt(Count j) const { return kPacked ? bits_[j] : uint64_t{1} << (words_[j] % 64); }

  // The rows of B are short and scattered, so each is asked for well before it is needed.
  HWY_INLINE void Prefetch(Count i) const {
    __builtin_prefetch(offsets_ + a_columns_[i + 2 * kAhead]);
    const Count first = offsets_[a_columns_[i + kAhead]];
    __builtin_prefetch(words_ + first);
    if constexpr (kPacked) {
      __builtin_prefetch(bits_ + first);
    } else {
      __builtin_prefetch(words_ + std::min(first + kStepsAsked, steps_));
    }
  }

  const WordRows& b_;
  const Count* a_offsets_;
  const Index* a_columns_;
  const Count* offsets_;
  const Index* words_;
  const uint64_t* bits_;
  Count steps_;  // In all of B.
  Count prefetch_end_;
};

// The bits of `reached` that the row with this stamp had not reached before.
HWY_INLINE uint64_t MarkReached(RowProduct::Cell& cell, uint32_t stamp, uint64_t reached) {
  const uint64_t held = cell.bits & -static_cast<uint64_t>(cell.stamp == stamp);
  cell.bits = held | reached;
  cell.stamp = stamp;
  return reached & ~held;
}

// Multiplies below the diagonal of A·Aᵀ, with a B that is not packed. A loop for each of B's rows
// would mispredict at the end of every short one. So they are copied to a list, a vector at a time,
// and one flat loop goes through that.
class StepList {
 public:
  using Walk = RowWalk<false, Reach::kMirrored>;

  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): the lists are written before read.
  explicit StepList(RowProduct::State& state)
      : state_(state), end_of_b_(state.b.plain->indices() + state.b.plain->nonzeros()) {}

  // Some of the row's steps may wait for Drain().
  template <typename Tally>
  HWY_INLINE void Multiply(const Walk& walk, Index row, Tally& tally) {
    namespace hn = hwy::HWY_NAMESPACE;
    const hn::CappedTag<Index, kMostLanes> lanes;
    const uint32_t stamp = ++state_.stamp;
    size_t size = size_;
    walk.ForEachRowOfB(row, [&](Index k, const Index* columns) HWY_ATTR {
      for (intptr_t diagonal = -1; diagonal < 0; columns += hn::Lanes(lanes)) {
        if (size >= kFull) [[unlikely]]
          Drain(std::exchange(size, 0), tally);
        const auto some = hn::LoadU(lanes, WithRoomToLoad(columns));
        hn::StoreU(some, lanes, &columns_[size]);
        hn::StoreU(hn::Set(lanes, k), lanes, &ks_[size]);
        hn::StoreU(hn::Set(lanes, stamp), lanes, &stamps_[size]);
        diagonal = hn::FindFirstTrue(lanes, hn::Eq(some, hn::Set(lanes, row)));
        size += diagonal < 0 ? hn::Lanes(lanes) : static_cast<size_t>(diagonal);
      }
    });
    size_ = size;
  }

  template <typename Tally>
  HWY_INLINE void Drain(Tally& tally) {
    Drain(std::exchange(size_, 0), tally);
  }

 private:
  static constexpr size_t kMostLanes = 8;
  static constexpr size_t kFull = 128;

  // The same columns, or at the end of B a copy of them that a whole vector can be read from.
  HWY_INLINE const Index* WithRoomToLoad(const Index* columns) {
    if (end_of_b_ - columns >= intptr_t{kMostLanes}) [[likely]]
      return columns;
    std::copy(columns, end_of_b_, last_columns_.begin());
    return last_columns_.data();
  }

  template <typename Tally>
  HWY_NOINLINE void Drain(size_t size, Tally& result) {
    RowProduct::Cell* const cells = state_.cells.data();
    Tally tally = result;  // A copy can stay in registers.
    for (size_t i = 0; i < size; ++i) {
      const Index word = columns_[i] / 64;
      tally.Begin(ks_[i]);
      tally.Add(word, cells[word].block,
                MarkReached(cells[word], stamps_[i], uint64_t{1} << (columns_[i] % 64)));
    }
    result.counts = tally.counts;
  }

  RowProduct::State& state_;
  const Index* end_of_b_;
  std::array<Index, kMostLanes> last_columns_{};
  size_t size_ = 0;
  std::array<Index, kFull + kMostLanes> columns_;
  std::array<Index, kFull + kMostLanes> ks_;
  std::array<uint32_t, kFull + kMostLanes> stamps_;
};

}  // namespace tailors::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
