#ifndef TAILORS_DATAFLOW_INNER_SPILLS_H_
#define TAILORS_DATAFLOW_INNER_SPILLS_H_

#include "tailors/dataflow/inner/tiled_product.h"
#include "tailors/product/output_counts.h"

namespace tailors::internal::inner {

// The partial outputs that spill when K is split at the GLB. An exact count may also leave the
// nonzeros of Z with `counter`.
Estimate CountSpills(const OutputCounter& counter, const TiledProduct& tiled,
                     const CountOptions& options);

// Spills that are rare beside A's nonzeros hardly move any result.
inline Precision PrecisionOfSpills(const Workload& workload, const CountOptions& options) {
  return {options.half_width, options.min_rows, static_cast<double>(workload.a().nonzeros()) / 10};
}

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_SPILLS_H_
