#ifndef TAILORS_VARIANTS_GUIDED_SEARCH_H_
#define TAILORS_VARIANTS_GUIDED_SEARCH_H_

#include "tailors/variants/variant.h"

namespace tailors::internal {

// The grid that the model scores best under the inner dataflow. The candidates are the tiles of the
// paper's three tilers in both shapes, and those that a bounded search reaches. The search passes
// over tilings whose results have caveats. `effort` is a share of the usual budget.
absl::StatusOr<VariantChoice> SearchGrids(SharedWork& work, const Settings& settings,
                                          double effort = 1);

}  // namespace tailors::internal

#endif  // TAILORS_VARIANTS_GUIDED_SEARCH_H_
