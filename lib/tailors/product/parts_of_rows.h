#ifndef TAILORS_PRODUCT_PARTS_OF_ROWS_H_
#define TAILORS_PRODUCT_PARTS_OF_ROWS_H_

#include <span>
#include <vector>

#include "tailors/product/rows_of_b.h"

namespace tailors::internal {

// A nonzero of A that was kept in a sample, with the nonzeros of B that it multiplies.
struct KeptNonzero {
  Index k = 0;
  float weight = 1;  // How many nonzeros of A this one stands for.
  // The columns that it meets in row k of B, which must not be an empty row. `met` has size 0 until
  // the row is fetched.
  RowsOfB::Columns met{};
};

// Sets `met` of each nonzero to the whole of its row of B. Short rows are copied side by side into
// `short_rows`, so that reading them again causes few cache misses. `met` then points into that
// vector.
void FetchRows(const Workload& workload, std::span<KeptNonzero> nonzeros,
               std::vector<Index>& short_rows);

// Finds the parts of B's rows that lie within a range of columns, such as a tile's, for a caller
// that asks about very many rows. Each thread needs its own.
class PartsOfRows {
 public:
  explicit PartsOfRows(const Workload& workload) : workload_(workload), b_(workload.b()) {}

  // Sets the range of columns. `lookups` is about how many nonzeros will be passed to Within()
  // before the next call, and decides how much preparation is worth while.
  void MoveTo(Span columns, Count lookups);

  // Returns those of `nonzeros` whose row of B has a nonzero in the range, with `met` narrowed to
  // the range. Either all of `nonzeros` have been through FetchRows(), or none has. The result is
  // valid until the next call.
  std::span<const KeptNonzero> Within(std::span<const KeptNonzero> nonzeros);

 private:
  // The result of searching row k of B: an entry of a direct-mapped cache.
  struct Known {
    Index k = 0;
    uint32_t stamp = 0;  // The entry is valid only while this equals `stamp_`.
    Index first = 0;     // Where the part begins, counted from the start of the row.
    Index size = 0;
  };

  // The cache entry that row `k` maps to. It may hold another row's result.
  Known& KnownOf(Index k);
  // Narrows the rows of at most kListsInStep nonzeros by binary search, and caches the results.
  void Search(std::span<KeptNonzero* const> nonzeros);

  const Workload& workload_;
  const Pattern& b_;
  Span columns_;
  uint32_t stamp_ = 0;              // Rises at each MoveTo(), which invalidates `known_`.
  bool knows_empty_rows_ = false;   // Whether `nonempty_` is filled in for this range.
  std::vector<uint64_t> nonempty_;  // A bit for each row of B with a nonzero in the range.
  std::vector<Known> known_;
  std::vector<KeptNonzero> found_;
  std::vector<Index> short_rows_;
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_PARTS_OF_ROWS_H_
