// A multiply (i, k, j) is first if row i of A and column j of B share no smaller k. Finding the
// column's list takes four dependent loads from anywhere in B, so each is done for a whole batch
// before the next, and the cache misses overlap.
#include "tailors/product/multiply_drawer.h"

#include <algorithm>

#include "tailors/base/search.h"

namespace tailors::internal {

MultiplyDrawer::MultiplyDrawer(const Workload& workload, MultiplyNumbers numbers, Index k_extent)
    : a_(workload.a()),
      b_(workload.b()),
      b_by_k_(workload.b_by_k()),
      before_(numbers.before),
      sizes_(*numbers.sizes),
      k_extent_(k_extent),
      by_extent_(k_extent),
      in_row_(CeilDiv(workload.k(), 64)) {}

void MultiplyDrawer::Locate(std::span<const Count> numbers) {
  const Count* const offsets = b_by_k_.offsets();
  located_.clear();
  auto row_end = std::ranges::upper_bound(before_, numbers[0]);
  for (auto number = numbers.begin(); number != numbers.end();) {
    while (*row_end <= *number) ++row_end;
    const auto row = static_cast<Index>(row_end - before_.begin() - 1);
    const Index* const ks = a_.Row(row).data();
    Index place = 0;
    Count end = row_end[-1] + sizes_[ks[0]];
    for (; number != numbers.end() && *number < *row_end; ++number) {
      while (end <= *number) {
        ++place;
        end += sizes_[ks[place]];
      }
      located_.push_back({row, place, sizes_[ks[place]] - (end - *number)});
    }
  }
  for (Located& multiply : located_) multiply.in_b += offsets[a_.Row(multiply.row)[multiply.place]];
  for (Located& multiply : located_) multiply.column = b_by_k_.indices()[multiply.in_b];
  for (Located& multiply : located_) multiply.column_ks = b_.Row(multiply.column);
}

void MultiplyDrawer::Mark(std::span<const Index> ks) {
  if (ks.data() != marked_.data()) {
    for (const Index k : marked_) in_row_[k / 64] = 0;
    marked_ = ks.first(0);
  }
  for (size_t i = marked_.size(); i < ks.size(); ++i)
    in_row_[ks[i] / 64] |= uint64_t{1} << (ks[i] % 64);
  if (ks.size() > marked_.size()) marked_ = ks;
}

bool MultiplyDrawer::IsFirst(std::span<const Index> row_ks, const Located& multiply) {
  constexpr size_t kStepsPerSearch = 32;
  const Index k = row_ks[multiply.place];
  const Index from = by_extent_(k) * k_extent_;
  std::span<const Index> earlier = row_ks.first(multiply.place);
  if (earlier.empty() || earlier.back() < from) return true;
  std::span<const Index> column = multiply.column_ks;
  if (from > 0) {
    earlier = earlier.subspan(CountBelow(earlier, from));
    column = column.subspan(CountBelow(column, from));
  }
  // The column has k itself, which ends both of these searches.
  const size_t scan = earlier.size() * kStepsPerSearch;
  if (scan < column.size() && column[scan] < k) {
    return std::ranges::none_of(earlier, [&](Index other) {
      steps_ += kStepsPerSearch;
      column = {std::ranges::lower_bound(column, other), column.end()};
      return column[0] == other;
    });
  }
  Mark(row_ks.first(multiply.place + 1));
  const uint64_t* const in_row = in_row_.data();
  const Index* shared = column.data();
  while ((in_row[*shared / 64] >> (*shared % 64) & 1) == 0) ++shared;
  steps_ += static_cast<Count>(shared - column.data());
  return *shared == k;
}

std::span<const DrawnOutput> MultiplyDrawer::FirstAmong(std::span<const Count> numbers) {
  constexpr Count kStepsPerDraw = 60;
  constexpr size_t kAhead = 8;
  first_.clear();
  steps_ = kStepsPerDraw * numbers.size();
  if (numbers.empty()) return {};
  Locate(numbers);
  for (Index draw = 0; draw < located_.size(); ++draw) {
    if (draw + kAhead < located_.size())
      __builtin_prefetch(located_[draw + kAhead].column_ks.data());
    const Located& multiply = located_[draw];
    const std::span<const Index> ks = a_.Row(multiply.row);
    if (IsFirst(ks, multiply))
      first_.push_back({multiply.row, ks[multiply.place], multiply.column, draw});
  }
  return first_;
}

}  // namespace tailors::internal
