#ifndef TAILORS_REORDER_RCM_H_
#define TAILORS_REORDER_RCM_H_

#include "tailors/matrix/pattern.h"
#include "tailors/reorder/order.h"

namespace tailors::internal {

// The reverse Cuthill–McKee order of the graph of A + Aᵀ, which brings the nonzeros near the
// diagonal. If A is not square, the graph has a vertex for each row and for each column, and the
// answer is the order that the rows get.
RowOrder ReverseCuthillMcKee(const Pattern& a, const Pattern& transposed);

}  // namespace tailors::internal

#endif  // TAILORS_REORDER_RCM_H_
