// Decides which of a batch of multiplies are the first to reach their outputs. The multiply of
// A(i, k) by B(k, j) is first if row i of A and column j of B have no smaller k in common.
//
// 1. FindPlaces() turns each multiply's number into i and k, in one forward pass over A.
// 2. FindColumns() finds j, and the list of k coordinates in column j.
// 3. IsFirst() intersects that list with the row of A, up to k.
//
// Step 2 is a chain of dependent loads from anywhere in B. Each load is therefore done for the
// whole batch before the next, so that the cache misses overlap.
#include "tailors/product/multiply_drawer.h"

#include <algorithm>
#include <array>

#include "tailors/base/search.h"

namespace tailors::internal {
namespace {

// A binary search of a column is taken to cost as much as scanning this many of its nonzeros.
constexpr size_t kStepsPerSearch = 32;

}  // namespace

MultiplyDrawer::MultiplyDrawer(const Workload& workload, MultiplyNumbers numbers, Index k_extent)
    : a_(workload.a()),
      b_(workload.b()),
      b_by_k_(workload.b_by_k()),
      before_(numbers.before),
      sizes_(*numbers.sizes),
      k_extent_(k_extent),
      by_extent_(k_extent),
      in_row_(CeilDiv(workload.k(), 64)) {}

void MultiplyDrawer::FindPlaces(std::span<const Count> numbers) {
  constexpr Index kAhead = 24;  // How many nonzeros of A ahead a row's size is prefetched.
  const Index* const end_of_a = a_.indices() + a_.nonzeros();
  located_.clear();
  auto row_end = std::ranges::upper_bound(before_, numbers[0]);
  for (auto number = numbers.begin(); number != numbers.end();) {
    // The next draw may be in the next row, or thousands of rows on.
    for (ptrdiff_t step = 1; *row_end <= *number; step *= 2)
      row_end = std::upper_bound(row_end + 1, row_end + std::min(step, before_.end() - 1 - row_end),
                                 *number);
    const auto row = static_cast<Index>(row_end - before_.begin() - 1);
    const Index* const ks = a_.Row(row).data();
    Index place = 0;
    Index extent_place = 0;  // The row's first nonzero in the range of K that holds k.
    // One past the number of the last multiply of the nonzero at `place`.
    Count end = row_end[-1] + sizes_[ks[0]];
    for (; number != numbers.end() && *number < *row_end; ++number) {
      while (end <= *number) {
        if (end_of_a - (ks + place) > kAhead) sizes_.Prefetch(ks[place + kAhead]);
        end += sizes_[ks[++place]];
      }
      for (const Index from = ExtentOf(ks[place]); ks[extent_place] < from;) ++extent_place;
      located_.push_back({row, place, ks[place], place - extent_place, end - *number});
    }
  }
}

void MultiplyDrawer::FindColumns() {
  const Count* const offsets = b_by_k_.offsets();
  for (Located& multiply : located_) multiply.in_b = offsets[multiply.k + 1] - multiply.in_b;
  for (Located& multiply : located_) multiply.column = b_by_k_.indices()[multiply.in_b];
  for (Located& multiply : located_) multiply.column_ks = b_.Row(multiply.column);
}

// Drops from each multiply's `column_ks` the coordinates before its own range of K. A multiply with
// no earlier nonzeros is passed over, since IsFirst() will not read its column.
void MultiplyDrawer::SkipEarlierExtents() {
  std::array<Located*, kListsInStep> waiting{};
  std::array<SearchedList, kListsInStep> lists{};
  std::array<Index, kListsInStep> from{};
  for (auto next = located_.begin(); next != located_.end();) {
    size_t count = 0;
    for (; next != located_.end() && count < kListsInStep; ++next) {
      waiting[count] = &*next;
      lists[count] = {next->column_ks.data(), next->column_ks.size()};
      from[count] = ExtentOf(next->k);
      count += from[count] == 0 || next->earlier == 0 ? 0U : 1U;
    }
    SkipBelowInStep(std::span(lists).first(count), [&](size_t i) { return from[i]; });
    for (size_t i = 0; i < count; ++i)
      waiting[i]->column_ks = {lists[i].first, std::to_address(waiting[i]->column_ks.end())};
  }
}

// Sets the bits of `ks`, the first nonzeros of a row of A, in `in_row_`. The bits of the previous
// call are kept if it was for the same row, and cleared otherwise.
void MultiplyDrawer::Mark(std::span<const Index> ks) {
  if (ks.data() != marked_.data()) {
    for (const Index k : marked_) in_row_[k / 64] = 0;
    marked_ = ks.first(0);
  }
  for (size_t i = marked_.size(); i < ks.size(); ++i)
    in_row_[ks[i] / 64] |= uint64_t{1} << (ks[i] % 64);
  if (ks.size() > marked_.size()) marked_ = ks;
}

// Prefetches the parts of the column that IsFirst() reads first.
void MultiplyDrawer::Prefetch(const Located& multiply) {
  constexpr size_t kLineKs = 16;  // Coordinates in a 64-byte cache line.
  const std::span<const Index> column = multiply.column_ks;
  for (const size_t place : {size_t{0}, kLineKs, multiply.earlier * kStepsPerSearch})
    __builtin_prefetch(column.data() + place * static_cast<size_t>(place < column.size()));
}

bool MultiplyDrawer::IsFirst(const Located& multiply) {
  if (multiply.earlier == 0) return true;
  const Index k = multiply.k;
  const std::span<const Index> row_ks = a_.Row(multiply.row);
  const std::span<const Index> earlier = row_ks.first(multiply.place).last(multiply.earlier);
  std::span<const Index> column = multiply.column_ks;
  // If the column has many more coordinates before k than the row has, search it for each of the
  // row's. Otherwise scan it against a bitmap of the row. The column holds k itself, so neither way
  // can run off its end.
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
  constexpr Count kStepsPerDraw = 60;  // The cost of locating one multiply.
  constexpr size_t kAhead = 8;         // How many multiplies ahead a column is prefetched.
  first_.clear();
  steps_ = kStepsPerDraw * numbers.size();
  if (numbers.empty()) return {};
  FindPlaces(numbers);
  FindColumns();
  if (k_extent_ < a_.cols()) SkipEarlierExtents();
  for (Index draw = 0; draw < located_.size(); ++draw) {
    if (draw + kAhead < located_.size()) Prefetch(located_[draw + kAhead]);
    if (IsFirst(located_[draw])) first_.push_back(MultiplyOf(draw));
  }
  return first_;
}

}  // namespace tailors::internal
