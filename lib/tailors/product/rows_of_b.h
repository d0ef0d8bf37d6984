#ifndef TAILORS_PRODUCT_ROWS_OF_B_H_
#define TAILORS_PRODUCT_ROWS_OF_B_H_

#include "tailors/matrix/workload.h"
#include "tailors/tiling/occupancy.h"

namespace tailors::internal {

// A view of the rows of B (K × N) that works for a sparse and a dense B alike. The nonzeros of a
// dense B are never stored: each of its rows is described as a range of columns.
class RowsOfB {
 public:
  // The columns of some nonzeros of one row.
  struct Columns {
    Index operator[](Count i) const {
      return listed != nullptr ? listed[i] : first + static_cast<Index>(i);
    }

    const Index* listed = nullptr;  // Null if the columns are first, first + 1, and so on.
    Index first = 0;
    Count size = 0;
  };

  explicit RowsOfB(const Workload& workload)
      : sparse_(workload.b().dense() ? nullptr : &workload.b_by_k()), n_(workload.n()) {}

  Count Size(Index k) const {
    return sparse_ != nullptr ? sparse_->offsets()[k + 1] - sparse_->offsets()[k] : n_;
  }

  Columns Row(Index k) const {
    return {sparse_ != nullptr ? sparse_->Row(k).data() : nullptr, 0, Size(k)};
  }

  // The nonzeros of row `k` that lie in `columns`.
  Columns Within(Index k, Span columns) const {
    if (sparse_ == nullptr) return {nullptr, columns.begin, columns.size()};
    const std::span<const Index> found = RowWithin(*sparse_, k, columns);
    return {found.data(), 0, found.size()};
  }

  // Finding a row takes two dependent loads. Call PrefetchPlace() for the row's offset, and some
  // time later PrefetchRow() for its first columns.
  void PrefetchPlace(Index k) const {
    if (sparse_ != nullptr) __builtin_prefetch(sparse_->offsets() + k);
  }
  void PrefetchRow(Index k) const {
    if (sparse_ != nullptr) __builtin_prefetch(sparse_->Row(k).data());
  }

 private:
  const Pattern* sparse_;
  Index n_;
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_ROWS_OF_B_H_
