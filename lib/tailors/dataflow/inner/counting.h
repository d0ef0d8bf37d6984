#ifndef TAILORS_DATAFLOW_INNER_COUNTING_H_
#define TAILORS_DATAFLOW_INNER_COUNTING_H_

#include "tailors/dataflow/count_request.h"

namespace tailors::internal::inner {

// Decides which of the counts of counts.h the machine needs, and makes them.
absl::StatusOr<SharedCounts> CountFromMatrix(const CountRequest& request);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_COUNTING_H_
