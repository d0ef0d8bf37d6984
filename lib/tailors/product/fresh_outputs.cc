#include "tailors/product/fresh_outputs.h"

#include <algorithm>

namespace tailors::internal {
namespace {

constexpr Count kLeastStepsOfAHub = 64;

// The index in `ks` of a long row of B that takes more than half of the steps of all `ks`, or
// ks.size() if there is none.
size_t PlaceOfLongRow(std::span<const Index> ks, const WordRows& words) {
  const Count* const offsets = words.offsets();
  size_t place = 0;
  Count most = 0;
  Count all = 0;
  for (size_t i = 0; i < ks.size(); ++i) {
    const Count steps = offsets[ks[i] + 1] - offsets[ks[i]];
    all += steps;
    place = steps > most ? i : place;
    most = std::max(most, steps);
  }
  return most >= kLeastStepsOfAHub && 2 * most > all ? place : ks.size();
}

// Whether the second or the third shortcut could spare `row` most of its steps.
bool IsPromising(Index row, const Pattern& a, const WordRows& words, Count reachable) {
  constexpr Count kMultipliesPerColumn = 16;
  Count multiplies = 0;
  for (const Index k : a.Row(row)) multiplies += words.plain->Row(k).size();
  if (multiplies >= kMultipliesPerColumn * reachable) return true;
  const size_t place = PlaceOfLongRow(a.Row(row), words);
  return place < a.Row(row).size() && row > 0 &&
         std::ranges::binary_search(a.Row(row - 1), a.Row(row)[place]);
}

}  // namespace

FreshPlan::FreshPlan(const OutputCounter& counter, const Axis& k, const Axis& groups)
    : counter_(counter),
      words_(counter.workload().b().dense() ? nullptr : &counter.Words()),
      k_(k),
      groups_(groups),
      group_count_(groups.tiles()),
      gram_(counter.workload().gram() ? 1 : 0),
      end_of_a_(counter.workload().a().indices() + counter.workload().a().nonzeros()),
      reachable_(counter.ReachableColumns()),
      group_of_word_(words_ == nullptr ? 0 : words_->word_count) {
  for (Index word = 0; word < group_of_word_.size(); ++word) {
    const Index first = groups.TileOf(64 * word);
    group_of_word_[word] =
        first == groups.TileOf(std::min(64 * word + 63, groups.size() - 1)) ? first : kMaxIndex;
  }
}

bool FreshPlan::SpareRowsWithoutRepeats() {
  repeats_ = counter_.Repeats();
  if (repeats_ == nullptr) return false;
  sizes_ = &counter_.Sizes();
  if (groups_.tiles() == 1 || groups_.tiles() > kPackedGroups) return true;
  const Pattern& b = *words_->plain;
  by_group_.resize(b.rows());
  ParallelRanges(b.rows(), size_t{1} << 14, [&, groups = groups_](size_t first, size_t last) {
    for (auto k = static_cast<Index>(first); k < last; ++k) {
      uint64_t sizes = 0;
      for (const Index column : b.Row(k)) sizes += uint64_t{1} << (8 * groups.TileOf(column));
      by_group_[k] = b.Row(k).size() < 256 ? sizes : 0;
    }
  });
  return true;
}

std::optional<double> FreshPlan::ShareOfStepsLeft() const {
  constexpr Count kRows = 16;
  constexpr Count kMostUnpromising = 4;
  constexpr double kMostShare = 0.125;
  const Pattern& a = counter_.workload().a();
  if (words_ == nullptr || a.nonzeros() == 0) return std::nullopt;
  std::vector<Index> rows;
  for (Count i = 0; i < kRows; ++i) {
    const Index row = a.RowAt(a.nonzeros() * (2 * i + 1) / (2 * kRows));
    if (IsPromising(row, a, *words_, reachable_)) rows.push_back(row);
    if (i + 1 - rows.size() > kMostUnpromising) return std::nullopt;
  }

  FreshOutputs fresh(*this);
  const auto steps_of = [&](Index row) {
    const Count before = fresh.steps();
    for (std::span<const Index> rest = a.Row(row); !rest.empty();) {
      const size_t count = CountBelow(rest, k_.Outer().SpanOf(k_.OuterOf(rest[0])).end);
      fresh.AddRow(row, rest.first(count),
                   [](Index /*k*/) { return [](Index /*group*/, Count /*outputs*/) {}; });
      rest = rest.subspan(count);
    }
    return fresh.steps() - before;
  };
  double shares = 0;
  for (const Index row : rows) {
    // Two uncounted passes find the hub and load it, as earlier rows would have.
    if (PlaceOfLongRow(a.Row(row), *words_) < a.Row(row).size()) {
      steps_of(row);
      steps_of(row);
    }
    shares += Ratio(steps_of(row), words_->Steps(a.Row(row)));
    if (shares > kMostShare * static_cast<double>(rows.size())) return std::nullopt;
  }
  return shares / static_cast<double>(rows.size());
}

FreshOutputs::FreshOutputs(const FreshPlan& plan)
    : plan_(plan), bitmap_(plan.group_of_word_.size()), touched_(bitmap_.size() + 1) {}

size_t FreshOutputs::PlaceOfHub(std::span<const Index> ks) {
  steps_ += ks.size();
  const size_t place = PlaceOfLongRow(ks, *plan_.words_);
  if (place == ks.size()) return place;
  const bool again = std::exchange(last_long_row_, ks[place]) == ks[place];
  return again || ks[place] == hub_ ? place : ks.size();
}

void FreshOutputs::LoadHub(Index k) {
  hub_ = k;
  steps_ += plan_.words_->Steps({&k, 1});
  if (loaded_ == k) return;
  if (loaded_ != kMaxIndex)
    plan_.words_->ForEachWord(loaded_, [&](Index word, uint64_t /*bits*/) { hub_bits_[word] = 0; });
  loaded_ = k;
  hub_groups_.clear();
  hub_bits_.resize(plan_.words_->word_count);
  hub_size_ = plan_.words_->plain->Row(k).size();
  plan_.words_->ForEachWord(k, [&](Index word, uint64_t bits) {
    hub_bits_[word] |= bits;
    AddByGroup(word, bits, [&](Index group, Count outputs) {
      if (hub_groups_.empty() || hub_groups_.back().first != group)
        hub_groups_.emplace_back(group, 0);
      hub_groups_.back().second += outputs;
    });
  });
}

Count FreshOutputs::EndTask() {
  hub_ = last_long_row_ = kMaxIndex;
  return std::exchange(steps_, 0);
}

}  // namespace tailors::internal
