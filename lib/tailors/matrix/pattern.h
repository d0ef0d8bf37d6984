#ifndef TAILORS_MATRIX_PATTERN_H_
#define TAILORS_MATRIX_PATTERN_H_

#include <span>
#include <vector>

#include "tailors/base/buffer.h"
#include "tailors/base/numbers.h"

namespace tailors::internal {

// Where a matrix's nonzeros are, as compressed sparse rows. Each row is sorted and has no
// duplicates. There are no values.
class Pattern {
 public:
  Pattern() = default;

  // `offsets` has one element more than there are rows.
  Pattern(Index cols, Buffer<Count> offsets, Buffer<Index> indices);

  // A pattern with no zeros. It stores one row, which stands for all.
  static Pattern Dense(Index rows, Index cols);

  Index rows() const { return rows_; }
  Index cols() const { return cols_; }
  Count nonzeros() const { return Offset(rows_); }
  bool dense() const { return dense_; }

  // The number of nonzeros in the rows before `row`.
  Count Offset(Index row) const { return dense_ ? Count{row} * cols_ : offsets_[row]; }

  std::span<const Index> Row(Index row) const {
    if (dense_) return indices_;
    return {indices_.data() + offsets_[row], indices_.data() + offsets_[row + 1]};
  }

  // How many of the rows [first, last) have a nonzero.
  Index NonemptyRows(Index first, Index last) const;

  // The row that holds the nonzero at `position` in row-major order.
  Index RowAt(Count position) const;

  // Cuts the rows into ranges of about equal work, for parallel tasks. Range i is
  // [cuts[i], cuts[i+1]), and its rows plus its nonzeros come to about `weight`.
  std::vector<Index> CutRows(Count weight) const;

  // Direct access for inner loops. These three must not be used on a dense pattern.
  std::span<const Index> Rows(Index first, Index last) const {
    return {indices_.data() + offsets_[first], indices_.data() + offsets_[last]};
  }
  const Count* offsets() const { return offsets_.data(); }
  const Index* indices() const { return indices_.data(); }

  friend bool operator==(const Pattern&, const Pattern&) = default;

 private:
  Index rows_ = 0;
  Index cols_ = 0;
  bool dense_ = false;
  Buffer<Count> offsets_ = {0};
  Buffer<Index> indices_;
};

}  // namespace tailors::internal

#endif  // TAILORS_MATRIX_PATTERN_H_
