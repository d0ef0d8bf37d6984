#ifndef TAILORS_VARIANTS_GUIDED_SEARCH_H_
#define TAILORS_VARIANTS_GUIDED_SEARCH_H_

#include "tailors/variants/variant.h"

namespace tailors::internal {

// The grid that the model scores best under the inner dataflow, of the paper's three in both shapes
// and of those that a bounded search reaches. On an idealised machine the search passes over
// tilings with caveats. `effort` is a share of the usual budget.
absl::StatusOr<VariantChoice> SearchGrids(SharedWork& work, const Settings& settings,
                                          double effort = 1);

}  // namespace tailors::internal

#endif  // TAILORS_VARIANTS_GUIDED_SEARCH_H_
