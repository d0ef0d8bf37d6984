#ifndef TAILORS_REORDER_AFFINITY_H_
#define TAILORS_REORDER_AFFINITY_H_

#include "tailors/matrix/workload.h"
#include "tailors/reorder/order.h"

namespace tailors::internal {

// How many rows of A gather about as much of B as a cache of `capacity` nonzeros holds. It is at
// least 1, and at most all of them.
Count AffinityWindow(const Workload& workload, Count capacity);

// Gamma's order (Zhang et al., ASPLOS 2021): next comes the row that shares most columns with the
// last `window` rows, summed over them. Ties go to the lowest row.
//
// A column of c nonzeros takes up to c² steps. The longest columns are left out, as far as is
// needed for the rest to take at most `budget` steps.
RowOrder AffinityOrder(const Pattern& a, const Pattern& transposed, Count window, Count budget);

}  // namespace tailors::internal

#endif  // TAILORS_REORDER_AFFINITY_H_
