// Counts skip-ahead steps (skip_ahead.h) without moving two scanners along the fibers. Take a
// lane's fiber a and another fiber b. Let the *rank* of a coordinate of b be how many coordinates
// of a are below it. Then, for each coordinate of b in turn:
//
// - If the rank is beyond where b's previous coordinate left a's scanner, that scanner skips to the
//   rank. This takes a step, and one more for each position that it must walk after its jump.
// - If any coordinate of a lies between b's previous coordinate and this one, ends included, then
//   this one is a match or begins a skip of b's scanner. That takes a step, unless a has ended.
// - Otherwise b's skip goes on over this coordinate, which takes a step only if no entry of b's
//   skip table follows within the skip.
//   follows within the skip.
//
// So all that is needed of a is its rank at each coordinate. A table has that for all lanes in one
// row, and a coordinate finds its row by counting bits.
#include "tailors/product/fiber_lanes.h"

#include <algorithm>
#include <utility>

#include "tailors/base/simd.h"
#include "tailors/product/skip_ahead.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tailors/product/fiber_lanes.cc"
#include "hwy/foreach_target.h"  // Compiles this file once for each instruction set.
#include "hwy/highway.h"

HWY_BEFORE_NAMESPACE();
namespace tailors::internal::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tables = FiberLanes::Tables;
using LaneTag = hn::CappedTag<int16_t, FiberLanes::kLanes>;

// How many bits of a set are below `bit` of `word`, and whether that bit is set.
HWY_INLINE std::pair<Index, Index> RankIn(Tables::Word word, Index bit) {
  return {word.before + static_cast<Index>(hwy::PopCount(word.bits & ((uint64_t{1} << bit) - 1))),
          static_cast<Index>(word.bits >> bit & 1)};
}

// The row of `tables.ranks` for `k`, which is that of the lanes' first coordinate not below `k`,
// and whether that coordinate is `k` itself.
HWY_INLINE std::pair<Index, Index> RowOf(const Tables& tables, Index k) {
  const Index place = std::clamp(k, tables.first, tables.end) - tables.first;
  const auto [number, is_kept] = RankIn(tables.index[place / 4096], place / 64 % 64);
  Tables::Word word = tables.words[number];
  word.bits &= -static_cast<uint64_t>(is_kept & static_cast<Index>(k >= tables.first));
  return RankIn(word, place % 64);
}

// Fills in each word's `before`, and returns how many bits are set in all.
HWY_INLINE Index CountBefore(std::vector<Tables::Word>& words) {
  Index count = 0;
  for (Tables::Word& word : words)
    word.before = std::exchange(count, count + static_cast<Index>(hwy::PopCount(word.bits)));
  return count;
}

// Builds the tables of `fibers`. The caller must have set `tables.first` and `tables.end`.
void FillKernel(std::span<const Fiber> fibers, Tables& tables) {
  const auto for_each = [&](auto visit) {
    for (size_t lane = 0; lane < fibers.size(); ++lane) {
      for (const Index k : fibers[lane]) visit(lane, k);
    }
  };
  const Index first = tables.first;
  tables.index.assign((tables.end - first) / 4096 + 1, {});
  for_each([&](size_t /*lane*/, Index k) {
    tables.index[(k - first) / 4096].bits |= uint64_t{1} << ((k - first) / 64 % 64);
  });
  tables.words.assign(CountBefore(tables.index) + size_t{1}, {});
  for_each([&](size_t /*lane*/, Index k) {
    const Index number = RankIn(tables.index[(k - first) / 4096], (k - first) / 64 % 64).first;
    tables.words[number].bits |= uint64_t{1} << ((k - first) % 64);
  });
  const size_t rows = CountBefore(tables.words) + size_t{1};
  tables.ranks.assign(rows, {});
  for_each(
      [&](size_t lane, Index k) { tables.ranks[RowOf(tables, k).first + 1].of_lane[lane] = 1; });

  Tables::Row strides{};
  for (size_t lane = 0; lane < fibers.size(); ++lane)
    strides.of_lane[lane] = static_cast<int16_t>(CeilDiv(fibers[lane].size(), kSkipTableEntries));
  tables.has_gaps = std::ranges::max(strides.of_lane) > 1;
  if (tables.has_gaps) tables.past_entry.resize(std::max(rows, tables.past_entry.size()));
  const LaneTag tag;
  for (size_t lane = 0; lane < FiberLanes::kLanes; lane += hn::Lanes(tag)) {
    const auto stride = hn::Load(tag, &strides.of_lane[lane]);
    auto rank = hn::Zero(tag);
    auto past = hn::Zero(tag);
    for (size_t row = 0; row < rows; ++row) {
      const auto has_one = hn::Load(tag, &tables.ranks[row].of_lane[lane]);
      rank = hn::Add(rank, has_one);
      hn::Store(rank, tag, &tables.ranks[row].of_lane[lane]);
      if (!tables.has_gaps) continue;
      past = hn::Add(past, has_one);
      past = hn::IfThenZeroElse(hn::Eq(past, stride), past);
      hn::Store(past, tag, &tables.past_entry[row].of_lane[lane]);
    }
  }
}

// The steps of the lanes from `lane` on, as many as a vector has.
template <bool kLanesHaveGaps, bool kOtherHasGaps>
HWY_INLINE hn::Vec<LaneTag> StepsOfLanes(const Tables& tables, Fiber other, size_t lane) {
  const LaneTag tag;
  const auto one = hn::Set(tag, 1);
  const auto length = hn::Load(tag, &tables.ranks.back().of_lane[lane]);
  const size_t stride = CeilDiv(other.size(), kSkipTableEntries);
  size_t to_next_entry = stride;
  auto steps = hn::Zero(tag);
  auto scanner = hn::Zero(tag);
  auto last_rank = hn::Set(tag, -1);
  auto past_entry = hn::Zero(tag);  // The single steps of the other's skip, if it ended here.
  for (const Index k : other) {
    const auto [row, is_there] = RowOf(tables, k);
    const auto rank = hn::Load(tag, &tables.ranks[row].of_lane[lane]);
    const auto after = hn::Load(tag, &tables.ranks[row + is_there].of_lane[lane]);
    auto skip = one;
    if constexpr (kLanesHaveGaps)
      skip = hn::Add(one, hn::Load(tag, &tables.past_entry[row].of_lane[lane]));
    steps = hn::Add(steps, hn::Min(hn::Sub(rank, scanner), skip));
    const auto step = hn::Min(hn::Sub(length, rank), one);
    const auto goes_on = hn::Eq(after, last_rank);
    steps = hn::Add(steps, hn::IfThenZeroElse(goes_on, hn::Add(step, past_entry)));
    if constexpr (kOtherHasGaps) {
      past_entry = hn::IfThenElseZero(goes_on, hn::Add(past_entry, step));
      if (--to_next_entry == 0) {
        past_entry = hn::Zero(tag);
        to_next_entry = stride;
      }
    }
    scanner = after;
    last_rank = rank;
  }
  return hn::Add(steps, past_entry);
}

void StepsKernel(const Tables& tables, Fiber other, double weight, double* HWY_RESTRICT sums) {
  const LaneTag tag;
  Tables::Row steps{};
  for (size_t lane = 0; lane < FiberLanes::kLanes; lane += hn::Lanes(tag)) {
    const bool is_short = other.size() <= kSkipTableEntries;
    hn::Store(tables.has_gaps ? (is_short ? StepsOfLanes<true, false>(tables, other, lane)
                                          : StepsOfLanes<true, true>(tables, other, lane))
                              : (is_short ? StepsOfLanes<false, false>(tables, other, lane)
                                          : StepsOfLanes<false, true>(tables, other, lane)),
              tag, &steps.of_lane[lane]);
  }
  for (size_t lane = 0; lane < FiberLanes::kLanes; ++lane)
    sums[lane] += weight * steps.of_lane[lane];
}

}  // namespace tailors::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tailors::internal {
namespace {

// Longer fibers than these are left to SkipAheadSteps(). A pair takes at most a step for each
// coordinate, so the two limits keep its steps within a 16-bit lane. The first also keeps the
// tables within a few megabytes.
constexpr size_t kLongestLane = 2048;
constexpr size_t kLongestOther = 30'000;

}  // namespace

void FiberLanes::Load(std::span<const Fiber> fibers) {
  fibers_.assign(fibers.begin(), fibers.end());
  too_long_.clear();
  std::array<Fiber, kLanes> in_tables{};
  tables_.first = kMaxIndex;
  tables_.end = 0;
  for (size_t lane = 0; lane < fibers.size(); ++lane) {
    const Fiber fiber = fibers[lane];
    if (fiber.size() > kLongestLane) too_long_.push_back(lane);
    if (fiber.empty() || fiber.size() > kLongestLane) continue;
    in_tables[lane] = fiber;
    tables_.first = std::min(tables_.first, fiber.front());
    tables_.end = std::max(tables_.end, fiber.back() + 1);
  }
  tables_.first = std::min(tables_.first, tables_.end);
  TAILORS_DISPATCH(FillKernel)(std::span(in_tables).first(fibers.size()), tables_);
}

void FiberLanes::AddSteps(Fiber other, double weight, double* sums) const {
  const auto walk = [&](size_t lane) {
    sums[lane] += weight * static_cast<double>(SkipAheadSteps(fibers_[lane], other));
  };
  if (other.size() > kLongestOther) {
    for (size_t lane = 0; lane < fibers_.size(); ++lane) walk(lane);
    return;
  }
  TAILORS_DISPATCH(StepsKernel)(tables_, other, weight, sums);
  for (const size_t lane : too_long_) walk(lane);
}

}  // namespace tailors::internal
#endif
