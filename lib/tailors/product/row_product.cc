#include "tailors/product/row_product.h"

#include "tailors/base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tailors/product/row_product.cc"
#include "hwy/foreach_target.h"  // Compiles this file once for each instruction set.
#include "hwy/highway.h"

HWY_BEFORE_NAMESPACE();
namespace tailors::internal::HWY_NAMESPACE {

// A tally is told of each nonzero of A, then of the bits that are new in each word that it reaches.
struct NonzeroTally {
  void Begin(Index /*k*/) {}
  void Add(Index /*word*/, Index /*block*/, uint64_t bits) {
    counts.nonzeros += hwy::PopCount(bits);
  }

  RowCounts counts;
};

template <bool kOneLayer>
struct SpillTally {
  void Begin(Index k) {
    const Index next = activity.number_of_slab[activity.slab_of_k(k)] + 1;
    const Index bit = next - std::min(next, activity.first_number);
    layer = std::min(bit / 64, activity.layers - 1);
    later = bit / 64 < activity.layers ? ~uint64_t{0} << (bit % 64) : 0;
  }

  void Add(Index /*word*/, Index block, uint64_t bits) {
    const Count fresh = hwy::PopCount(bits);
    const uint64_t* mask = activity.masks + size_t{block} * (kOneLayer ? 1 : activity.layers);
    Count spills = hwy::PopCount(mask[kOneLayer ? 0 : layer] & later);
    if constexpr (!kOneLayer) {
      for (Index i = layer + 1; i < activity.layers; ++i) spills += hwy::PopCount(mask[i]);
    }
    counts.nonzeros += fresh;
    counts.spilled += fresh * spills;
  }

  BlockActivity activity;
  RowCounts counts = {};
  Index layer = 0;
  uint64_t later = 0;
};

struct ListTally {
  void Begin(Index next_k) { k = next_k; }
  void Add(Index /*word*/, Index block, uint64_t bits) const {
    if (bits != 0) list->push_back({k, block, static_cast<Index>(hwy::PopCount(bits))});
  }

  std::vector<NewOutputs>* list;
  Index k = 0;
};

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

template <bool kPacked, typename Tally>
Tally Multiply(RowProduct::State& state, Span rows, Tally tally) {
  const Count* a_offsets = state.a.offsets();
  const Index* a_columns = state.a.indices();
  const Count* offsets = state.b.offsets();
  const Index* words = kPacked ? state.b.words.data() : state.b.plain->indices();
  const uint64_t* bits = state.b.bits.data();
  RowProduct::Cell* cells = state.cells.data();
  uint32_t stamp = state.stamp;
  for (Index row = rows.begin; row < rows.end; ++row) {
    ++stamp;
    for (Count i = a_offsets[row], row_end = a_offsets[row + 1]; i < row_end; ++i) {
      const Index k = a_columns[i];
      tally.Begin(k);
      for (Count j = offsets[k], end = offsets[k + 1]; j < end; ++j) {
        const Index word = kPacked ? words[j] : words[j] / 64;
        RowProduct::Cell& cell = cells[word];
        const uint64_t reached = kPacked ? bits[j] : uint64_t{1} << (words[j] % 64);
        const uint64_t held = cell.bits & -static_cast<uint64_t>(cell.stamp == stamp);
        cell.bits = held | reached;
        cell.stamp = stamp;
        tally.Add(word, cell.block, reached & ~held);
      }
    }
  }
  state.stamp = stamp;
  return tally;
}

template <typename Tally>
Tally MultiplyRows(RowProduct::State& state, Span rows, Tally tally) {
  return state.b.packed() ? Multiply<true>(state, rows, tally)
                          : Multiply<false>(state, rows, tally);
}

// The set bits of a bitmap, which is left clear.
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

// For rows with many steps: plain unions, then one sweep of the whole bitmap.
template <bool kPacked>
Count UniteAndSweep(RowProduct::State& state, Index row) {
  const Count* offsets = state.b.offsets();
  const Index* words = kPacked ? state.b.words.data() : state.b.plain->indices();
  const uint64_t* bits = state.b.bits.data();
  uint64_t* bitmap = state.bitmap.data();
  const std::span<const Index> columns = state.a.Row(row);
  // The rows of B are short and scattered, so all are asked for before the first is needed.
  for (const Index k : columns.first(std::min<size_t>(columns.size(), 32))) {
    __builtin_prefetch(words + offsets[k]);
    if constexpr (kPacked) {
      __builtin_prefetch(bits + offsets[k]);
      __builtin_prefetch(bits + offsets[k + 1]);
    }
  }
  for (const Index k : columns) {
    for (Count j = offsets[k], end = offsets[k + 1]; j < end; ++j) {
      bitmap[kPacked ? words[j] : words[j] / 64] |=
          kPacked ? bits[j] : uint64_t{1} << (words[j] % 64);
    }
  }
  return DrainBitmap(state.bitmap);
}

Count CountNonzeros(RowProduct::State& state, Span rows) {
  // A sweep of this many words costs what the stamps do on one step.
  constexpr Count kWordsPerStep = HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX2 ? 8 : 2;
  const Index b_rows = state.b.plain->rows();
  const Count typical_steps = state.b.offsets()[b_rows] / std::max<Index>(b_rows, 1);
  Count nonzeros = 0;
  for (Index row = rows.begin; row < rows.end; ++row) {
    // A row of typical B rows that is long enough needs no closer look.
    const std::span<const Index> columns = state.a.Row(row);
    if (columns.size() * typical_steps * kWordsPerStep < state.bitmap.size() &&
        state.b.Steps(columns) * kWordsPerStep < state.bitmap.size()) {
      nonzeros += MultiplyRows(state, {row, row + 1}, NonzeroTally()).counts.nonzeros;
    } else {
      nonzeros +=
          state.b.packed() ? UniteAndSweep<true>(state, row) : UniteAndSweep<false>(state, row);
    }
  }
  return nonzeros;
}

RowCounts CountKernel(RowProduct::State& state, Span rows, const BlockActivity* activity) {
  if (activity == nullptr) return {CountNonzeros(state, rows), 0};
  if (activity->layers == 1) return MultiplyRows(state, rows, SpillTally<true>{*activity}).counts;
  return MultiplyRows(state, rows, SpillTally<false>{*activity}).counts;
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
  MakeRoomForStamps(rows);
  return TAILORS_DISPATCH(CountKernel)(state_, rows, activity);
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
