#ifndef TAILORS_DATAFLOW_INNER_COUNTING_H_
#define TAILORS_DATAFLOW_INNER_COUNTING_H_

#include "tailors/dataflow/count_request.h"

namespace tailors::internal::inner {

// Makes those members of Counts (see counts.h) that the request's machine and plan need.
absl::StatusOr<SharedCounts> CountFromMatrix(const CountRequest& request);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_COUNTING_H_
