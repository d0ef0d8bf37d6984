#ifndef TAILORS_PRODUCT_ROWS_OF_B_H_
#define TAILORS_PRODUCT_ROWS_OF_B_H_

#include "tailors/matrix/workload.h"
#include "tailors/tiling/occupancy.h"

namespace tailors::internal {

// The rows of B (K × N), for code that takes a dense B too. None of that is ever stored.
class RowsOfB {
 public:
  // The columns of some nonzeros of one row.
  struct Columns {
    Index operator[](Count i) const {
      return listed != nullptr ? listed[i] : first + static_cast<Index>(i);
    }

    const Index* listed = nullptr;  // Null if they are all those from `first` on.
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

  Columns Within(Index k, Span columns) const {
    if (sparse_ == nullptr) return {nullptr, columns.begin, columns.size()};
    const std::span<const Index> found = RowWithin(*sparse_, k, columns);
    return {found.data(), 0, found.size()};
  }

  // Ask the memory for where a row is, and some time later for the row.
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
