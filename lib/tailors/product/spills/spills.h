#ifndef TAILORS_PRODUCT_SPILLS_SPILLS_H_
#define TAILORS_PRODUCT_SPILLS_SPILLS_H_

#include "tailors/product/output_counts.h"
#include "tailors/product/spills/tiled_product.h"

namespace tailors::internal {

// How many times partial outputs spill to DRAM because K is split at the GLB, by the rule in
// tiled_product.h. An exact count may find the nonzeros of Z on its way, and then stores that
// number in `counter`.
Estimate CountSpills(const OutputCounter& counter, const TiledProduct& tiled,
                     const CountOptions& options);

// How precise a sample of spills must be. Spills that are few beside A's nonzeros hardly change any
// result, so a total below a tenth of those nonzeros is allowed the same absolute error as that
// tenth.
inline Precision PrecisionOfSpills(const Workload& workload, const CountOptions& options) {
  return {options.half_width, options.min_rows, static_cast<double>(workload.a().nonzeros()) / 10};
}

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_SPILLS_SPILLS_H_
