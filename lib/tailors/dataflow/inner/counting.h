#ifndef TAILORS_DATAFLOW_INNER_COUNTING_H_
#define TAILORS_DATAFLOW_INNER_COUNTING_H_

#include "tailors/dataflow/count_request.h"
#include "tailors/dataflow/inner/counts.h"
#include "tailors/dataflow/inner/intersections/tile_fibers.h"

namespace tailors::internal::inner {

// Counts what the inner-product dataflow needs from the matrix, but for its gangs (refinement.h).
absl::StatusOr<SharedCounts> CountFromMatrix(const CountRequest& request);

// The two parts of that. The first is for skip-ahead only. The second is null if no machine that
// the trace serves could run out of room for partial outputs.
absl::StatusOr<std::shared_ptr<const Intersections>> IntersectionsFor(const CountRequest& request);
std::shared_ptr<const OpenOutputs> OpenOutputsFor(const CountRequest& request);

// The fibers of the request's tiles, which the total steps and the gangs of skip-ahead share.
ListedFibers FibersFor(const CountRequest& request);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_COUNTING_H_
