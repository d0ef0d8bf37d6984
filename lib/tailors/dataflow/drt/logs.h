#ifndef TAILORS_DATAFLOW_DRT_LOGS_H_
#define TAILORS_DATAFLOW_DRT_LOGS_H_

#include "tailors/dataflow/drt/counts.h"
#include "tailors/product/output_counts.h"

namespace tailors::internal::drt {

// Counts in full, since where a log fills depends on all that came before.
LogTrace CountLogs(const OutputCounter& counter, const TilingTrace& tiles);

}  // namespace tailors::internal::drt

#endif  // TAILORS_DATAFLOW_DRT_LOGS_H_
