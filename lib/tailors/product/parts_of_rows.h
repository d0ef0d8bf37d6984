#ifndef TAILORS_PRODUCT_PARTS_OF_ROWS_H_
#define TAILORS_PRODUCT_PARTS_OF_ROWS_H_

#include <vector>

#include "tailors/product/rows_of_b.h"

namespace tailors::internal {

// The parts of B's rows that lie within some columns, for a caller that asks for very many. Finding
// one means searching its row, so those of long rows are remembered, and where the columns have few
// nonzeros their empty rows are marked. One thread's.
class PartsOfRows {
 public:
  explicit PartsOfRows(const Workload& workload)
      : b_(workload.b()),
        rows_(workload),
        end_of_b_(b_.dense() ? nullptr : workload.b_by_k().indices() + b_.nonzeros()) {}

  // About `lookups` calls of Of() are to follow.
  void MoveTo(Span columns, Count lookups) {
    constexpr Count kMarksPerSearch = 8;
    if (knows_empty_rows_) {
      for (const Index k : b_.Rows(columns_.begin, columns_.end)) nonempty_[k / 64] = 0;
    }
    columns_ = columns;
    ++stamp_;
    knows_empty_rows_ =
        !b_.dense() && columns.size() < b_.rows() &&
        b_.Offset(columns.end) - b_.Offset(columns.begin) < kMarksPerSearch * lookups;
    if (!knows_empty_rows_) return;
    nonempty_.resize(CeilDiv(b_.cols(), 64));
    for (const Index k : b_.Rows(columns.begin, columns.end))
      nonempty_[k / 64] |= uint64_t{1} << (k % 64);
  }

  const RowsOfB& rows() const { return rows_; }

  // The second needs the first.
  bool knows_empty_rows() const { return knows_empty_rows_; }
  bool IsEmpty(Index k) const { return (nonempty_[k / 64] >> (k % 64) & 1) == 0; }

  RowsOfB::Columns Of(Index k) {
    constexpr uint32_t kGoldenStride = 0x9e3779b9;  // Of 2³².
    if (b_.dense() || columns_.size() == b_.rows()) return rows_.Within(k, columns_);
    const RowsOfB::Columns row = rows_.Row(k);
    if (row.size <= kShortRow && end_of_b_ - row.listed >= kShortRow) return OfShortRow(row);
    if (known_.empty()) known_.resize(size_t{1} << kKnownBits);
    Known& known = known_[k * kGoldenStride >> (32 - kKnownBits)];
    if (known.k != k || known.stamp != stamp_) {
      const RowsOfB::Columns part = rows_.Within(k, columns_);
      known = {k, stamp_, part.size == 0 ? 0 : static_cast<Index>(part.listed - row.listed),
               static_cast<Index>(part.size)};
    }
    return {row.listed + known.first, 0, known.size};
  }

 private:
  static constexpr int kKnownBits = 15;
  static constexpr int32_t kShortRow = 16;

  struct Known {
    Index k = 0;
    uint32_t stamp = 0;
    Index first = 0;  // In the row.
    Index size = 0;
  };

  // A loop of fixed length, which becomes a few vector instructions and has no branch to
  // mispredict.
  RowsOfB::Columns OfShortRow(RowsOfB::Columns row) const {
    const auto size = static_cast<int32_t>(row.size);
    const auto begin = static_cast<int32_t>(columns_.begin);
    const auto end = static_cast<int32_t>(columns_.end);
    int32_t before = 0;
    int32_t before_end = 0;
#pragma GCC unroll 1
    for (int32_t i = 0; i < kShortRow; ++i) {
      const auto column = static_cast<int32_t>(row.listed[i]);
      before += static_cast<int32_t>(i < size) & static_cast<int32_t>(column < begin);
      before_end += static_cast<int32_t>(i < size) & static_cast<int32_t>(column < end);
    }
    return {row.listed + before, 0, static_cast<Count>(before_end - before)};
  }

  const Pattern& b_;
  RowsOfB rows_;
  const Index* end_of_b_;
  Span columns_;
  uint32_t stamp_ = 0;
  bool knows_empty_rows_ = false;
  std::vector<uint64_t> nonempty_;
  std::vector<Known> known_;
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_PARTS_OF_ROWS_H_
