#include "tailors/matrix/builder.h"

#include <algorithm>
#include <array>

namespace tailors::internal {

EntryOrder OrderOf(std::span<const Entry> entries) {
  // Bitwise operators on 32-bit lanes, so that the loop vectorises.
  unsigned by_rows = 1;
  unsigned by_columns = 1;
  for (size_t i = 1; i < entries.size(); ++i) {
    const auto rows = static_cast<int32_t>(entries[i].row - entries[i - 1].row);
    const auto cols = static_cast<int32_t>(entries[i].col - entries[i - 1].col);
    by_rows &= static_cast<unsigned>(rows > (cols > 0 ? -1 : 0));
    by_columns &= static_cast<unsigned>(cols > (rows > 0 ? -1 : 0));
  }
  return {by_rows != 0, by_columns != 0};
}

MatrixBuilder::MatrixBuilder(Index rows, Index cols, Storage storage, Count max_entries)
    : rows_(rows), cols_(cols), storage_(storage), max_entries_(max_entries) {
  if (storage == Storage::kSymmetric) SwitchToList();
}

bool MatrixBuilder::StaysSorted(Entry first, EntryOrder order) const {
  const EntryOrder seam = indices_.empty() ? EntryOrder() : OrderOf(std::array{last_, first});
  return state_ == State::kByRows ? order.by_rows && seam.by_rows
                                  : order.by_columns && seam.by_columns;
}

void MatrixBuilder::Append(std::span<const Entry> entries, EntryOrder order) {
  if (entries.empty()) return;
  if (state_ == State::kEmpty) {
    state_ = order.by_rows ? State::kByRows : State::kByColumns;
    offsets_.reserve(size_t{order.by_rows ? rows_ : cols_} + 1);
    indices_.reserve(max_entries_);
  }
  if (state_ != State::kListed && !StaysSorted(entries.front(), order)) SwitchToList();

  if (state_ == State::kByRows) {
    AppendSorted<&Entry::row, &Entry::col>(entries);
  } else if (state_ == State::kByColumns) {
    AppendSorted<&Entry::col, &Entry::row>(entries);
  } else {
    list_.insert(list_.end(), entries.begin(), entries.end());
  }
  last_ = entries.back();
}

template <Index Entry::*kMajor, Index Entry::*kMinor>
void MatrixBuilder::AppendSorted(std::span<const Entry> entries) {
  const size_t known = offsets_.size();
  const Count base = indices_.size();
  offsets_.resize(size_t{entries.back().*kMajor} + 2, 0);
  indices_.resize(base + entries.size());
  Count* ends = offsets_.data() + 1;
  Index* indices = indices_.data();
  Count position = base;
  for (const Entry entry : entries) {
    indices[position++] = entry.*kMinor;
    ends[entry.*kMajor] = position;
  }
  // An empty row (or column) ends where the one before it does.
  Count end = offsets_[known - 1];
  for (Count& offset : std::span(offsets_).subspan(known)) offset = end = std::max(end, offset);
}

void MatrixBuilder::SwitchToList() {
  list_.reserve(max_entries_);
  for (Index major = 0; major + size_t{1} < offsets_.size(); ++major) {
    for (Count i = offsets_[major]; i < offsets_[major + 1]; ++i) {
      const Index minor = indices_[i];
      list_.push_back(state_ == State::kByRows ? Entry{major, minor} : Entry{minor, major});
    }
  }
  offsets_ = Buffer<Count>();
  indices_ = Buffer<Index>();
  state_ = State::kListed;
}

Matrix MatrixBuilder::Finish() && {
  if (state_ == State::kListed) {
    return Matrix::FromEntries(rows_, cols_, std::move(list_), storage_);
  }
  const bool by_columns = state_ == State::kByColumns;
  offsets_.resize(size_t{by_columns ? cols_ : rows_} + 1, indices_.size());
  const Matrix matrix(
      Pattern(by_columns ? rows_ : cols_, std::move(offsets_), std::move(indices_)));
  return by_columns ? matrix.Transposed() : matrix;
}

}  // namespace tailors::internal
