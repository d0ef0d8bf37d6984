// Gustavson's row-by-row product (1978), on patterns alone. For each nonzero (m, k) of a row of A,
// in order of k, row k of B is ORed into a bitmap over N. The bits that were not yet set are the
// outputs that this k is the first to reach.
//
// Those new bits are passed to a "tally", and the kernels differ mainly in which tally they use:
// one counts the outputs, others also count their spills, list them or pick some of them. A tally
// has two methods. Begin(k) announces a nonzero of A, and Add(word, block, bits) gives the new bits
// in one word of the bitmap.
#include "tailors/product/row_product.h"

#include <algorithm>
#include <type_traits>
#include <utility>

#include "tailors/base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tailors/product/row_product.cc"
#include "hwy/foreach_target.h"  // Compiles this file once for each instruction set.
#include "hwy/highway.h"
#include "tailors/product/row_walk-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tailors::internal::HWY_NAMESPACE {

// Counts the outputs.
struct NonzeroTally {
  void Begin(Index /*k*/) {}
  void Add(Index /*word*/, Index /*block*/, uint64_t bits) {
    counts.nonzeros += hwy::PopCount(bits);
  }

  RowCounts counts;
};

// Counts the outputs below the diagonal of A·Aᵀ. For an output (i, j) that is reached twice, it
// marks rows i and j of Z as having repeats, since Z is symmetric. Only StepList calls Repeat().
struct RepeatTally : NonzeroTally {
  void Repeat(uint32_t stamp, Index column) const {
    for (const Index row : {stamp + row_of_stamp_0, column})
      (*repeats)[row].store(true, std::memory_order_relaxed);
  }

  RowsWithRepeats* repeats;
  Index row_of_stamp_0;
};

// Counts the outputs, and their spills from a BlockActivity.
struct MaskTally {
  void Begin(Index k) {
    const Index next = activity.number_of_slab[activity.slab_of_k(k)] + 1;
    const Index bit = next - std::min(next, activity.first_number);
    layer = std::min(bit / 64, activity.layers - 1);
    later = bit / 64 < activity.layers ? ~uint64_t{0} << (bit % 64) : 0;
  }

  void Add(Index /*word*/, Index block, uint64_t bits) {
    const Count fresh = hwy::PopCount(bits);
    const uint64_t* mask = activity.masks + size_t{block} * activity.layers;
    Count spills = hwy::PopCount(mask[layer] & later);
    for (Index i = layer + 1; i < activity.layers; ++i) spills += hwy::PopCount(mask[i]);
    counts.nonzeros += fresh;
    counts.spilled += fresh * spills;
  }

  BlockActivity activity;
  RowCounts counts = {};
  Index layer = 0;     // The word of a block's masks at which the slabs after k's slab begin.
  uint64_t later = 0;  // The bits of those later slabs in that word.
};

// Counts the outputs, and their spills from a SpillTable.
struct TableTally {
  void Begin(Index k) { after = table.SlabsAfter(k); }
  void Add(Index /*word*/, Index block, uint64_t bits) {
    const Count fresh = hwy::PopCount(bits);
    counts.nonzeros += fresh;
    counts.spilled += fresh * after.SpillsIn(block);
  }

  SpillTable table;
  RowCounts counts = {};
  SpillTable::After after = {};
};

// Lists the new outputs, with an entry for each word that has any.
struct ListTally {
  void Begin(Index next_k) { k = next_k; }
  void Add(Index /*word*/, Index block, uint64_t bits) const {
    if (bits != 0) list->push_back({k, block, static_cast<Index>(hwy::PopCount(bits))});
  }

  std::vector<NewOutputs>* list;
  Index k = 0;
};

// Numbers the outputs as they come, and stores those whose numbers are `wanted`.
struct PickTally {
  void Begin(Index next_k) { k = next_k; }
  void Add(Index word, Index /*block*/, uint64_t bits) {
    const Count first = std::exchange(seen, seen + hwy::PopCount(bits));
    for (; wanted != wanted_end && *wanted < seen; ++wanted) {
      uint64_t rest = bits;
      for (Count i = first; i < *wanted; ++i) rest &= rest - 1;
      *picked++ = {k, word * 64 + static_cast<Index>(__builtin_ctzll(rest))};
    }
  }

  const Count* wanted;
  const Count* wanted_end;
  PickedOutput* picked;
  Count seen = 0;
  Index k = 0;
};

// Multiplies a row of A by B, and tallies each step at once. It has the interface of StepList.
class DirectSteps {
 public:
  explicit DirectSteps(RowProduct::State& state) : state_(state) {}

  template <typename Walk, typename Tally>
  HWY_INLINE void Multiply(const Walk& walk, Index row, Tally& tally) {
    // A row with one nonzero reaches no output twice, so it needs no bitmap.
    if (state_.a.offsets()[row + 1] - state_.a.offsets()[row] == 1) {
      const Divider block_of = state_.block_of_word;
      return walk(
          row, [&](Index k) HWY_ATTR { tally.Begin(k); },
          [&](Index word, uint64_t reached) HWY_ATTR { tally.Add(word, block_of(word), reached); });
    }
    RowProduct::Cell* const cells = state_.cells.data();
    const uint32_t stamp = ++state_.stamp;
    walk(
        row, [&](Index k) HWY_ATTR { tally.Begin(k); },
        [&](Index word, uint64_t reached) HWY_ATTR {
          tally.Add(word, cells[word].block, MarkReached(cells[word], stamp, reached));
        });
  }

  template <typename Tally>
  HWY_INLINE void Drain(Tally& /*tally*/) {}

 private:
  RowProduct::State& state_;
};

// StepList serves only the mirrored product with a B that is not packed.
template <bool kPacked, Reach kReach>
using RowMultiplier =
    std::conditional_t<!kPacked && kReach == Reach::kMirrored, StepList, DirectSteps>;

template <bool kPacked, Reach kReach, typename Tally>
HWY_NOINLINE Tally MultiplyRowsAs(RowProduct::State& state, Span rows, const Tally& start) {
  const RowWalk<kPacked, kReach> walk(state);
  Tally tally = start;
  RowMultiplier<kPacked, kReach> multiplier(state);
  for (Index row = rows.begin; row < rows.end; ++row) multiplier.Multiply(walk, row, tally);
  multiplier.Drain(tally);
  // Returning a copy lets the compiler keep `tally` itself in registers.
  return Tally(tally);
}

template <Reach kReach = Reach::kWholeRow, typename Tally>
Tally MultiplyRows(RowProduct::State& state, Span rows, const Tally& tally) {
  return state.b.packed() ? MultiplyRowsAs<true, kReach>(state, rows, tally)
                          : MultiplyRowsAs<false, kReach>(state, rows, tally);
}

// Completes the counts of A·Aᵀ from `half`, the counts below the diagonal: doubles them, and adds
// the diagonal. Every nonempty row of A has an output on the diagonal, which its first nonzero
// reaches.
template <typename Tally>
RowCounts Mirrored(const RowProduct::State& state, Span rows, RowCounts half, Tally diagonal) {
  for (Index row = rows.begin; row < rows.end; ++row) {
    if (state.a.Row(row).empty()) continue;
    diagonal.Begin(state.a.Row(row)[0]);
    diagonal.Add(0, state.b.block_axis.TileOf(row), 1);
  }
  return {2 * half.nonzeros + diagonal.counts.nonzeros, 2 * half.spilled + diagonal.counts.spilled};
}

// Counts the set bits of a bitmap, and clears it.
HWY_INLINE Count DrainBitmap(std::span<uint64_t> bitmap) {
#if HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX2
  namespace hn = hwy::HWY_NAMESPACE;
  const hn::CappedTag<uint64_t, RowProduct::kBitmapStride> words;
  const hn::Repartition<uint8_t, decltype(words)> bytes;
  auto sums = hn::Zero(words);
  for (size_t i = 0; i < bitmap.size(); i += hn::Lanes(words)) {
    sums = hn::Add(
        sums, hn::SumsOf8(hn::PopulationCount(hn::BitCast(bytes, hn::LoadU(words, &bitmap[i])))));
    hn::StoreU(hn::Zero(words), words, &bitmap[i]);
  }
  return hn::GetLane(hn::SumOfLanes(words, sums));
#else
  Count count = 0;
  for (uint64_t& word : bitmap) count += hwy::PopCount(std::exchange(word, 0));
  return count;
#endif
}

// Counts the outputs of a row that takes many steps. The rows of B are ORed together with no stamps
// or tally, and the bits are counted in one sweep at the end. A mirrored row sweeps only from the
// first word that it reaches to the diagonal.
template <Reach kReach, typename Walk>
HWY_INLINE Count UniteAndSweep(RowProduct::State& state, const Walk& walk, Index row) {
  constexpr size_t kStride = RowProduct::kBitmapStride;
  uint64_t* const bitmap = state.bitmap.data();
  size_t first = 0;
  size_t end = state.bitmap.size();
  if constexpr (kReach == Reach::kMirrored) {
    first = state.b.BitOf(row) / 64;
    end = (first / kStride + 1) * kStride;
  }
  walk(
      row,
      [&](Index k) HWY_ATTR {
        if constexpr (kReach == Reach::kMirrored)
          first = std::min<size_t>(first, walk.FirstWord(k));
      },
      [&](Index word, uint64_t reached) HWY_ATTR { bitmap[word] |= reached; });
  return DrainBitmap({bitmap + first / kStride * kStride, bitmap + end});
}

// Counts outputs but not spills, choosing for each row the cheaper of sweeping and stamps.
template <bool kPacked, Reach kReach>
HWY_NOINLINE Count CountNonzerosAs(RowProduct::State& state, Span rows) {
  // Sweeping this many words costs as much as stamps add to one union step.
  constexpr Count kWordsPerStep = HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX2 ? 8 : 2;
  const RowWalk<kPacked, kReach> walk(state);
  const Index b_rows = state.b.plain->rows();
  const Count typical_steps = state.b.offsets()[b_rows] / std::max<Index>(b_rows, 1);
  NonzeroTally tally;
  RowMultiplier<kPacked, kReach> multiplier(state);
  for (Index row = rows.begin; row < rows.end; ++row) {
    // The first test estimates the row's steps from B's mean row, which spares a long row the exact
    // sum of the second.
    const std::span<const Index> columns = state.a.Row(row);
    if (columns.size() * typical_steps * kWordsPerStep >= state.bitmap.size() ||
        state.b.Steps(columns) * kWordsPerStep >= state.bitmap.size()) {
      tally.counts.nonzeros += UniteAndSweep<kReach>(state, walk, row);
    } else {
      multiplier.Multiply(walk, row, tally);
    }
  }
  multiplier.Drain(tally);
  return tally.counts.nonzeros;
}

template <Reach kReach>
RowCounts CountAs(RowProduct::State& state, Span rows, const SpillTable* table) {
  if (table != nullptr) return MultiplyRows<kReach>(state, rows, TableTally{*table}).counts;
  return {state.b.packed() ? CountNonzerosAs<true, kReach>(state, rows)
                           : CountNonzerosAs<false, kReach>(state, rows)};
}

RowCounts CountKernel(RowProduct::State& state, Span rows, Reach reach, const SpillTable* table) {
  if (reach == Reach::kWholeRow) return CountAs<Reach::kWholeRow>(state, rows, table);
  const RowCounts half = CountAs<Reach::kMirrored>(state, rows, table);
  return table == nullptr ? Mirrored(state, rows, half, NonzeroTally())
                          : Mirrored(state, rows, half, TableTally{*table});
}

Count RepeatsKernel(RowProduct::State& state, Span rows, RowsWithRepeats& repeats) {
  const RepeatTally tally{{}, &repeats, rows.begin - state.stamp - 1};
  const RowCounts half = MultiplyRowsAs<false, Reach::kMirrored>(state, rows, tally).counts;
  return Mirrored(state, rows, half, NonzeroTally()).nonzeros;
}

RowCounts MaskKernel(RowProduct::State& state, Span rows, const BlockActivity& activity) {
  return MultiplyRows(state, rows, MaskTally{activity}).counts;
}

void PickOutputsKernel(RowProduct::State& state, Index row, std::span<const Count> ordinals,
                       std::span<PickedOutput> picked) {
  MultiplyRows(state, {row, row + 1},
               PickTally{ordinals.data(), ordinals.data() + ordinals.size(), picked.data()});
}

void ListKernel(RowProduct::State& state, Span rows, std::vector<NewOutputs>& list) {
  MultiplyRows(state, rows, ListTally{&list});
}

}  // namespace tailors::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tailors::internal {

RowProduct::RowProduct(const Pattern& a, const WordRows& b)
    : state_{a, b, Buffer<Cell>(b.word_count),
             std::vector<uint64_t>(CeilDiv(b.word_count, kBitmapStride) * kBitmapStride)} {
  state_.block_of_word = Divider(static_cast<Index>(b.words_per_block));
  for (Count word = 0; word < b.word_count; ++word) {
    state_.cells[word].block = static_cast<Index>(word / b.words_per_block);
  }
}

void RowProduct::MakeRoomForStamps(Span rows) {
  if (state_.stamp + rows.size() >= state_.stamp) return;
  for (Cell& cell : state_.cells) cell.stamp = 0;
  state_.stamp = 0;
}

RowCounts RowProduct::CountRows(Span rows, const BlockActivity* activity) {
  if (activity == nullptr) return CountRows(rows, Reach::kWholeRow, nullptr);
  MakeRoomForStamps(rows);
  return TAILORS_DISPATCH(MaskKernel)(state_, rows, *activity);
}

RowCounts RowProduct::CountRows(Span rows, Reach reach, const SpillTable* table) {
  MakeRoomForStamps(rows);
  return TAILORS_DISPATCH(CountKernel)(state_, rows, reach, table);
}

Count RowProduct::MarkRepeats(Span rows, Reach reach, RowsWithRepeats& repeats) {
  MakeRoomForStamps(rows);
  if (reach == Reach::kMirrored) return TAILORS_DISPATCH(RepeatsKernel)(state_, rows, repeats);
  Count all = 0;
  for (Index row = rows.begin; row < rows.end; ++row) {
    const Count outputs = CountRows({row, row + 1}).nonzeros;
    repeats[row].store(outputs != state_.b.Steps(state_.a.Row(row)), std::memory_order_relaxed);
    all += outputs;
  }
  return all;
}

std::vector<PickedOutput> RowProduct::PickOutputs(Index row, std::span<const Count> ordinals) {
  MakeRoomForStamps({row, row + 1});
  std::vector<PickedOutput> picked(ordinals.size());
  TAILORS_DISPATCH(PickOutputsKernel)(state_, row, ordinals, picked);
  return picked;
}

void RowProduct::ListNewOutputs(Span rows, std::vector<NewOutputs>& list) {
  MakeRoomForStamps(rows);
  TAILORS_DISPATCH(ListKernel)(state_, rows, list);
}

}  // namespace tailors::internal
#endif
