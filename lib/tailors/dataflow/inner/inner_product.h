#ifndef TAILORS_DATAFLOW_INNER_INNER_PRODUCT_H_
#define TAILORS_DATAFLOW_INNER_INNER_PRODUCT_H_

#include "tailors/dataflow/dataflow.h"

namespace tailors::internal::inner {

// ExTensor's inner-product loop nest (Hegde et al., MICRO 2019):
//
//   for n1, k1:          B's GLB tile stays, if A has a tile in slab k1
//     for m1:            A's GLB tile moves past it
//       for m0, k0:      A's PE tile stays, if this B tile has a PE tile in slab k0
//         for n0:        B's PE tile moves past it, and their rows are intersected
const Dataflow& InnerProduct();

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_INNER_PRODUCT_H_
