#ifndef TAILORS_DATAFLOW_DRT_LOGS_H_
#define TAILORS_DATAFLOW_DRT_LOGS_H_

#include "tailors/dataflow/drt/counts.h"
#include "tailors/product/output_counts.h"

namespace tailors::internal::drt {

// Counts what each pair of tiles reads, and writes from its log, under the rules of
// published_drt.h. Nothing is sampled, since the moment at which a log fills depends on all the
// products before it.
LogTrace CountLogs(const OutputCounter& counter, const TilingTrace& tiles);

}  // namespace tailors::internal::drt

#endif  // TAILORS_DATAFLOW_DRT_LOGS_H_
