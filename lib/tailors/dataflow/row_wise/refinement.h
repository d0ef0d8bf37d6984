#ifndef TAILORS_DATAFLOW_ROW_WISE_REFINEMENT_H_
#define TAILORS_DATAFLOW_ROW_WISE_REFINEMENT_H_

#include "tailors/dataflow/count_request.h"

namespace tailors::internal::row_wise {

// Dataflow::RefineCounts() for the row-wise dataflow: takes ever larger samples of the stays, until
// the cycles are within the tolerance.
absl::StatusOr<SharedCounts> RefineCounts(const CountRequest& request,
                                          const WorkloadFacts& workload);

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_REFINEMENT_H_
