// Narrows rows of B to a range of columns. A plain binary search of each row would spend its time
// on cache misses and mispredicted branches, so there are three shortcuts:
//
// - If the range holds few nonzeros, the rows that have one there are marked in a bitmap
//   beforehand, and all other rows are skipped without being read.
// - A short row is compared with both ends of the range as a whole, without branches.
// - Long rows are searched in lock step, many at a time, and the results are cached by row.
#include "tailors/product/parts_of_rows.h"

#include <array>
#include <cstring>

#include "tailors/base/random.h"
#include "tailors/base/search.h"

namespace tailors::internal {
namespace {

// A row of up to this many nonzeros is short. That many columns are always read from it, so its
// copy must be followed by padding.
constexpr Count kShortRow = 16;
constexpr int kKnownBits = 14;  // The cache of searches has 2^kKnownBits entries.

// The part of a short row that lies in `columns`. The loop has a fixed length, so that the compiler
// turns it into a few vector instructions.
RowsOfB::Columns PartOfShortRow(RowsOfB::Columns row, Span columns) {
  const auto size = static_cast<int32_t>(row.size);
  const auto begin = static_cast<int32_t>(columns.begin);
  const auto end = static_cast<int32_t>(columns.end);
  int32_t before = 0;
  int32_t before_end = 0;
#pragma GCC unroll 1
  for (int32_t i = 0; i < int32_t{kShortRow}; ++i) {
    const auto column = static_cast<int32_t>(row.listed[i]);
    before += static_cast<int32_t>(i < size) & static_cast<int32_t>(column < begin);
    before_end += static_cast<int32_t>(i < size) & static_cast<int32_t>(column < end);
  }
  return {row.listed + before, 0, static_cast<Count>(before_end - before)};
}

}  // namespace

void FetchRows(const Workload& workload, std::span<KeptNonzero> nonzeros,
               std::vector<Index>& short_rows) {
  const RowsOfB b(workload);
  Count copied = 0;
  for (KeptNonzero& nonzero : nonzeros) {
    nonzero.met = b.Row(nonzero.k);
    copied += nonzero.met.size <= kShortRow ? nonzero.met.size : 0;
  }
  if (copied == 0 || workload.b().dense()) return;
  short_rows.resize(std::max(short_rows.size(), copied + kShortRow));
  const Index* const end_of_b = workload.b_by_k().indices() + workload.b_by_k().nonzeros();
  Index* next = short_rows.data();
  for (KeptNonzero& nonzero : nonzeros) {
    RowsOfB::Columns& met = nonzero.met;
    if (met.size > kShortRow) continue;
    if (static_cast<Count>(end_of_b - met.listed) >= kShortRow) {
      std::memcpy(next, met.listed, kShortRow * sizeof(Index));  // A fixed size needs no loop.
    } else {
      std::copy_n(met.listed, met.size, next);
    }
    met.listed = std::exchange(next, next + met.size);
  }
}

void PartsOfRows::MoveTo(Span columns, Count lookups) {
  // Marking this many nonzeros in `nonempty_` is taken to cost as much as searching one row.
  constexpr Count kMarksPerSearch = 4;
  // Clear the marks of the previous range: all at once if they are many.
  if (knows_empty_rows_) {
    const std::span<const Index> marked = b_.Rows(columns_.begin, columns_.end);
    if (marked.size() > nonempty_.size() / 4) {
      std::ranges::fill(nonempty_, 0);
    } else {
      for (const Index k : marked) nonempty_[k / 64] = 0;
    }
  }
  columns_ = columns;
  ++stamp_;
  knows_empty_rows_ = !b_.dense() && columns.size() < b_.rows() &&
                      b_.Offset(columns.end) - b_.Offset(columns.begin) < kMarksPerSearch * lookups;
  if (!knows_empty_rows_) return;
  nonempty_.resize(CeilDiv(b_.cols(), 64));
  for (const Index k : b_.Rows(columns.begin, columns.end))
    nonempty_[k / 64] |= uint64_t{1} << (k % 64);
}

PartsOfRows::Known& PartsOfRows::KnownOf(Index k) {
  if (known_.empty()) known_.resize(size_t{1} << kKnownBits);
  return known_[k * kGolden32 >> (32 - kKnownBits)];
}

void PartsOfRows::Search(std::span<KeptNonzero* const> nonzeros) {
  std::array<SearchedList, kListsInStep> parts{};
  for (size_t i = 0; i < nonzeros.size(); ++i)
    parts[i] = {nonzeros[i]->met.listed, nonzeros[i]->met.size};
  NarrowInStep(std::span(parts).first(nonzeros.size()), columns_.begin, columns_.end);
  for (size_t i = 0; i < nonzeros.size(); ++i) {
    KeptNonzero& nonzero = *nonzeros[i];
    KnownOf(nonzero.k) = {nonzero.k, stamp_,
                          static_cast<Index>(parts[i].first - nonzero.met.listed),
                          static_cast<Index>(parts[i].size)};
    nonzero.met = {parts[i].first, 0, parts[i].size};
  }
}

std::span<const KeptNonzero> PartsOfRows::Within(std::span<const KeptNonzero> nonzeros) {
  found_.resize(std::max(found_.size(), nonzeros.size()));
  // Keep the nonzeros whose rows are not known to be empty in the range. Here and in the last loop,
  // every element is written and the end moves only past those that are kept, which needs no
  // branch.
  KeptNonzero* end = found_.data();
  for (const KeptNonzero& nonzero : nonzeros) {
    *end = nonzero;
    end += knows_empty_rows_ ? nonempty_[nonzero.k / 64] >> (nonzero.k % 64) & 1 : 1;
  }
  const std::span<KeptNonzero> candidates(found_.data(), end);
  if (!candidates.empty() && candidates[0].met.size == 0)
    FetchRows(workload_, candidates, short_rows_);
  if (columns_.size() == b_.rows()) return candidates;
  std::array<KeptNonzero*, kListsInStep> waiting{};
  size_t count = 0;
  for (KeptNonzero& nonzero : candidates) {
    RowsOfB::Columns& met = nonzero.met;
    if (met.listed == nullptr) {  // B is dense.
      met = {nullptr, columns_.begin, columns_.size()};
    } else if (met.size <= kShortRow) {
      met = PartOfShortRow(met, columns_);
    } else if (const Known& known = KnownOf(nonzero.k);
               known.k == nonzero.k && known.stamp == stamp_) {
      met = {met.listed + known.first, 0, known.size};
    } else if (waiting[count++] = &nonzero; count == waiting.size()) {
      Search(waiting);
      count = 0;
    }
  }
  if (count > 0) Search(std::span(waiting).first(count));
  end = found_.data();
  for (const KeptNonzero& nonzero : candidates) {
    const bool meets_some = nonzero.met.size != 0;
    *end = nonzero;
    end += meets_some ? 1 : 0;
  }
  return {found_.data(), end};
}

}  // namespace tailors::internal
