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
  RowsOfB::Columns met{};  // Of row k of B, which is not empty. None until they are fetched.
};

// Gives each nonzero its whole row. Short rows are copied side by side into `short_rows`, where
// they are quick to read again.
void FetchRows(const Workload& workload, std::span<KeptNonzero> nonzeros,
               std::vector<Index>& short_rows);

// Finds the parts of B's rows that lie within some columns, for a caller that asks for very many.
// Each thread needs its own.
class PartsOfRows {
 public:
  explicit PartsOfRows(const Workload& workload) : workload_(workload), b_(workload.b()) {}

  // About `lookups` nonzeros are to follow.
  void MoveTo(Span columns, Count lookups);

  // Those of the nonzeros that meet any of the columns, with only those columns. All of them have
  // been fetched, or none. It lasts until the next call.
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

  const Workload& workload_;
  const Pattern& b_;
  Span columns_;
  uint32_t stamp_ = 0;
  bool knows_empty_rows_ = false;
  std::vector<uint64_t> nonempty_;
  std::vector<Known> known_;
  std::vector<KeptNonzero> found_;
  std::vector<Index> short_rows_;
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_PARTS_OF_ROWS_H_
