#ifndef TAILORS_DATAFLOW_INNER_SPILLS_H_
#define TAILORS_DATAFLOW_INNER_SPILLS_H_

#include "tailors/dataflow/inner/tiled_product.h"
#include "tailors/product/output_counts.h"

namespace tailors::internal::inner {

// The partial outputs that spill when K is split at the GLB. An exact count also leaves the
// nonzeros of Z with `counter`.
Estimate CountSpills(const OutputCounter& counter, const TiledProduct& tiled,
                     const CountOptions& options);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_SPILLS_H_
