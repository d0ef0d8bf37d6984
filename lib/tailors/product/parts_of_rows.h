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
  explicit PartsOfRows(const Workload& workload) : b_(workload.b()), rows_(workload) {}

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
    constexpr Count kShortRow = 16;
    constexpr uint32_t kGoldenStride = 0x9e3779b9;  // Of 2³².
    if (rows_.Size(k) <= kShortRow || columns_.size() == b_.rows())
      return rows_.Within(k, columns_);
    if (known_.empty()) known_.resize(size_t{1} << kKnownBits);
    Known& known = known_[k * kGoldenStride >> (32 - kKnownBits)];
    if (known.k != k || known.stamp != stamp_) known = {k, stamp_, rows_.Within(k, columns_)};
    return known.part;
  }

 private:
  static constexpr int kKnownBits = 13;

  struct Known {
    Index k = 0;
    uint32_t stamp = 0;
    RowsOfB::Columns part;
  };

  const Pattern& b_;
  RowsOfB rows_;
  Span columns_;
  uint32_t stamp_ = 0;
  bool knows_empty_rows_ = false;
  std::vector<uint64_t> nonempty_;
  std::vector<Known> known_;
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_PARTS_OF_ROWS_H_
