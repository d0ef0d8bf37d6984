#ifndef TAILORS_PRODUCT_PARTS_OF_ROWS_H_
#define TAILORS_PRODUCT_PARTS_OF_ROWS_H_

#include <span>
#include <vector>

#include "tailors/product/rows_of_b.h"

namespace tailors::internal {

// A nonzero of A that stands for `weight` of them.
struct KeptNonzero {
  Index k = 0;
  float weight = 1;
  RowsOfB::Columns met{};  // Of row k of B.
};

// Finds the parts of B's rows that lie within some columns, for a caller that asks for very many.
// One thread's.
class PartsOfRows {
 public:
  // A row that is no longer than this is read as if it had this length.
  static constexpr Count kShortRow = 16;

  explicit PartsOfRows(const Workload& workload) : b_(workload.b()) {}

  // About `lookups` nonzeros are to follow.
  void MoveTo(Span columns, Count lookups);

  // Of some nonzeros with their whole rows, those that meet any of the columns, with only those
  // columns. It lasts until the next call.
  std::span<const KeptNonzero> Within(std::span<const KeptNonzero> nonzeros);

 private:
  struct Known {
    Index k = 0;
    uint32_t stamp = 0;
    Index first = 0;  // In the row.
    Index size = 0;
  };

  Known& KnownOf(Index k);
  void Search(std::span<KeptNonzero* const> nonzeros);

  const Pattern& b_;
  Span columns_;
  uint32_t stamp_ = 0;
  bool knows_empty_rows_ = false;
  std::vector<uint64_t> nonempty_;
  std::vector<Known> known_;
  std::vector<KeptNonzero> found_;
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_PARTS_OF_ROWS_H_
