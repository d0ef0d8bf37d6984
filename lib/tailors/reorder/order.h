// A new order of A's rows, and what it took to find.
#ifndef TAILORS_REORDER_ORDER_H_
#define TAILORS_REORDER_ORDER_H_

#include <compare>
#include <optional>
#include <string>
#include <vector>

#include "tailors/base/numbers.h"

namespace tailors::internal {

// The setting `reorder`. docs/reordering.md defines each.
enum class Reorder { kNone, kDegree, kRcm, kAffinity, kRandom };

// In the order of Reorder.
inline std::vector<std::string> ReorderNames() {
  return {"none", "degree", "rcm", "affinity", "random"};
}

// What a result says of its reordering.
struct ReorderFacts {
  // The columns of A that the affinity order left out, because comparing all the rows that share
  // them would have passed its budget.
  struct Hubs {
    Count columns = 0;
    Count least_nonzeros = 0;  // Of the shortest of them.
  };

  std::string method;
  bool all_dimensions = false;  // M, K and N were renumbered alike. Otherwise only A's rows were.
  Count tax_nonzeros = 0;       // The visits to nonzeros that finding and applying the order took.
  std::optional<Count> window{};  // Of the affinity order, in rows.
  std::optional<Hubs> hubs{};
};

struct RowOrder {
  std::vector<Index> rows;  // For each place in the new order, the row of A that it takes.
  ReorderFacts facts;
};

}  // namespace tailors::internal

#endif  // TAILORS_REORDER_ORDER_H_
