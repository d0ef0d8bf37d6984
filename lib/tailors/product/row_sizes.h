#ifndef TAILORS_PRODUCT_ROW_SIZES_H_
#define TAILORS_PRODUCT_ROW_SIZES_H_

#include <limits>

#include "tailors/matrix/workload.h"

namespace tailors::internal {

// The number of nonzeros in each row of B, for callers that look up very many rows in no order. At
// 2 bytes a row, the table is a quarter of the size of B's row offsets, and so misses the
// processor's cache far less often.
class RowSizes {
 public:
  explicit RowSizes(const Workload& workload)
      : offsets_(workload.b().dense() ? nullptr : workload.b_by_k().offsets()),
        n_(workload.n()),
        short_(workload.k()) {
    for (Index k = 0; k < short_.size(); ++k)
      short_[k] = static_cast<uint16_t>(std::min<Count>(InFull(k), kLong));
  }

  Count operator[](Index k) const { return short_[k] != kLong ? short_[k] : InFull(k); }
  void Prefetch(Index k) const { __builtin_prefetch(&short_[k]); }

 private:
  // Marks a row that is too long for the table. Its size is read from B's offsets.
  static constexpr uint16_t kLong = std::numeric_limits<uint16_t>::max();

  Count InFull(Index k) const { return offsets_ != nullptr ? offsets_[k + 1] - offsets_[k] : n_; }

  const Count* offsets_;  // Null for a dense B, whose rows are not stored.
  Index n_;
  Buffer<uint16_t> short_;
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_ROW_SIZES_H_
