#include "tailors/matrix/pattern.h"

#include <algorithm>
#include <numeric>

namespace tailors::internal {

Pattern::Pattern(Index cols, Buffer<Count> offsets, Buffer<Index> indices)
    : rows_(static_cast<Index>(offsets.size() - 1)),
      cols_(cols),
      offsets_(std::move(offsets)),
      indices_(std::move(indices)) {}

Pattern Pattern::Dense(Index rows, Index cols) {
  Pattern pattern;
  pattern.rows_ = rows;
  pattern.cols_ = cols;
  pattern.dense_ = true;
  pattern.indices_.resize(cols);
  std::iota(pattern.indices_.begin(), pattern.indices_.end(), 0);
  return pattern;
}

Index Pattern::NonemptyRows(Index first, Index last) const {
  if (dense_) return cols_ == 0 ? 0 : last - first;
  Index count = 0;
  // A row has fewer than 2³² nonzeros, so comparing the low 32 bits of its two offsets is enough,
  // and that vectorises.
  for (size_t row = first; row < last; ++row) {
    count += static_cast<Index>(offsets_[row + 1]) != static_cast<Index>(offsets_[row]) ? 1U : 0U;
  }
  return count;
}

Index Pattern::RowAt(Count position) const {
  if (dense_) return static_cast<Index>(position / cols_);
  const auto after = std::upper_bound(offsets_.begin(), offsets_.end(), position);
  return static_cast<Index>(after - offsets_.begin() - 1);
}

std::vector<Index> Pattern::CutRows(Count weight) const {
  std::vector<Index> cuts = {0};
  while (cuts.back() < rows_) {
    const Count goal = Offset(cuts.back()) + cuts.back() + weight;
    Index low = cuts.back() + 1;
    Index high = rows_;
    while (low < high) {
      const Index middle = low + (high - low) / 2;
      if (Offset(middle) + middle < goal) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    cuts.push_back(low);
  }
  return cuts;
}

}  // namespace tailors::internal
