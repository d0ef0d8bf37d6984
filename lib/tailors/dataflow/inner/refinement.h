#ifndef TAILORS_DATAFLOW_INNER_REFINEMENT_H_
#define TAILORS_DATAFLOW_INNER_REFINEMENT_H_

#include "tailors/dataflow/count_request.h"

namespace tailors::internal::inner {

// Dataflow::RefineCounts() for the inner-product dataflow.
absl::StatusOr<SharedCounts> RefineCounts(const CountRequest& request,
                                          const WorkloadFacts& workload);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_REFINEMENT_H_
