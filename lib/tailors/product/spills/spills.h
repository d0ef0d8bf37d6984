#ifndef TAILORS_PRODUCT_SPILLS_SPILLS_H_
#define TAILORS_PRODUCT_SPILLS_SPILLS_H_

#include "tailors/product/output_counts.h"
#include "tailors/product/spills/tiled_product.h"

namespace tailors::internal {

// The partial outputs that spill when K is split at the GLB. An exact count may also leave the
// nonzeros of Z with `counter`.
Estimate CountSpills(const OutputCounter& counter, const TiledProduct& tiled,
                     const CountOptions& options);

// Spills that are rare beside A's nonzeros hardly move any result.
inline Precision PrecisionOfSpills(const Workload& workload, const CountOptions& options) {
  return {options.half_width, options.min_rows, static_cast<double>(workload.a().nonzeros()) / 10};
}

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_SPILLS_SPILLS_H_
