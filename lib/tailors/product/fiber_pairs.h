#ifndef TAILORS_PRODUCT_FIBER_PAIRS_H_
#define TAILORS_PRODUCT_FIBER_PAIRS_H_

#include <span>

#include "tailors/base/random.h"

namespace tailors::internal {

// The k coordinates of one row within one tile.
using Fiber = std::span<const Index>;

// The skip-ahead steps over all pairs of a fiber of `a` and one of `b`. With a `share` below 1 it
// is an unbiased estimate, from that share of the pairs.
Count StepsOfFiberPairs(std::span<const Fiber> a, std::span<const Fiber> b, double share,
                        Random& random);

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_FIBER_PAIRS_H_
