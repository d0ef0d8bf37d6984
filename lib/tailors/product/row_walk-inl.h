// The inner loops of the symbolic product, which read the rows of B for a row of A. This file has
// no include guard, since row_product.cc includes it once for each instruction set.
#include <algorithm>
#include <array>
#include <utility>

#include "hwy/highway.h"
#include "tailors/product/row_product.h"

HWY_BEFORE_NAMESPACE();
namespace tailors::internal::HWY_NAMESPACE {

// For each nonzero (m, k) in a row of A, goes through the entries of row k of B. `kPacked` says
// whether those are packed words or single columns (see WordRows). With Reach::kMirrored, it stops
// short of the diagonal.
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

  // For each nonzero of A's `row`, calls begin(k) and then step(word, bits) for each entry of row k
  // of B.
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
      } else if constexpr (kPacked) {
        // In A·Aᵀ, row k of B always has a nonzero in column `row`. That ends this loop and the
        // next, so neither has to test for the end of the row.
        const auto last = static_cast<Index>(diagonal / 64);
        for (; words_[j] < last; ++j) step(words_[j], bits_[j]);
        step(last, bits_[j] & ((uint64_t{1} << (diagonal % 64)) - 1));
      } else {
        for (; words_[j] != row; ++j) step(WordAt(j), BitsAt(j));
      }
    }
  }

  // For each nonzero of A's `row`, calls visit(k, a pointer to the entries of row k of B).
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
  // A B with fewer entries than this is taken to stay in the processor's cache, and is not
  // prefetched.
  static constexpr Count kCachedSteps = Count{1} << 15;
  // How many nonzeros of A ahead a row of B is prefetched. Its offset is prefetched twice as far
  // ahead.
  static constexpr Count kAhead = 24;
  // Even a short row often lies across two cache lines, so this later entry is prefetched too.
  static constexpr Count kStepsAsked = 12;

  Index WordAt(Count j) const { return kPacked ? words_[j] : words_[j] / 64; }
  uint64_t BitsAt(Count j) const { return kPacked ? bits_[j] : uint64_t{1} << (words_[j] % 64); }

  // The rows of B are short and scattered in memory, so each is prefetched well before it is
  // needed. `i` is the position of the current nonzero of A.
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
  Count steps_;         // The entries of all of B.
  Count prefetch_end_;  // Prefetching stops here, so that it never looks past the end of A.
};

// Sets the bits `reached` in a cell of the row that has this `stamp`, and returns those that are
// new.
HWY_INLINE uint64_t MarkReached(RowProduct::Cell& cell, uint32_t stamp, uint64_t reached) {
  const uint64_t held = cell.bits & -static_cast<uint64_t>(cell.stamp == stamp);
  cell.bits = held | reached;
  cell.stamp = stamp;
  return reached & ~held;
}

// Multiplies rows below the diagonal of A·Aᵀ, where B is not packed. The rows of such a B are
// mostly short, and a loop over each would mispredict its exit nearly every time. So their columns
// are copied to a list, a vector at a time, and one long loop then takes the steps in that list.
class StepList {
 public:
  using Walk = RowWalk<false, Reach::kMirrored>;

  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): the lists are written before read.
  explicit StepList(RowProduct::State& state)
      : state_(state), end_of_b_(state.b.plain->indices() + state.b.plain->nonzeros()) {}

  // Adds the steps of `row` to the list, which is tallied whenever it is full. Call Drain() after
  // the last row to tally the rest.
  template <typename Tally>
  HWY_INLINE void Multiply(const Walk& walk, Index row, Tally& tally) {
    namespace hn = hwy::HWY_NAMESPACE;
    const hn::CappedTag<Index, kMostLanes> lanes;
    const uint32_t stamp = ++state_.stamp;
    size_t size = size_;
    walk.ForEachRowOfB(row, [&](Index k, const Index* columns) HWY_ATTR {
      // Whole vectors are stored, but the list grows only by the columns before the diagonal.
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
  static constexpr size_t kFull = 128;  // The list is tallied once it has this many steps.

  // Returns `columns`, unless a vector load from there would read past the end of B. It then
  // returns a padded copy.
  HWY_INLINE const Index* WithRoomToLoad(const Index* columns) {
    if (end_of_b_ - columns >= intptr_t{kMostLanes}) [[likely]]
      return columns;
    std::copy(columns, end_of_b_, last_columns_.begin());
    return last_columns_.data();
  }

  template <typename Tally>
  HWY_NOINLINE void Drain(size_t size, Tally& result) {
    RowProduct::Cell* const cells = state_.cells.data();
    Tally tally = result;  // A local copy can stay in registers.
    for (size_t i = 0; i < size; ++i) {
      const Index word = columns_[i] / 64;
      tally.Begin(ks_[i]);
      const uint64_t fresh =
          MarkReached(cells[word], stamps_[i], uint64_t{1} << (columns_[i] % 64));
      tally.Add(word, cells[word].block, fresh);
      if constexpr (requires { &Tally::Repeat; }) {
        if (fresh == 0) tally.Repeat(stamps_[i], columns_[i]);
      }
    }
    result.counts = tally.counts;
  }

  RowProduct::State& state_;
  const Index* end_of_b_;
  std::array<Index, kMostLanes> last_columns_{};
  size_t size_ = 0;
  // For each step in the list: its column of B, its k, and the stamp of its row of A.
  std::array<Index, kFull + kMostLanes> columns_;
  std::array<Index, kFull + kMostLanes> ks_;
  std::array<uint32_t, kFull + kMostLanes> stamps_;
};

}  // namespace tailors::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
