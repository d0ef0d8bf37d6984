#ifndef TAILORS_PRODUCT_ESTIMATE_H_
#define TAILORS_PRODUCT_ESTIMATE_H_

#include "tailors/base/numbers.h"

namespace tailors::internal {

// A count that is exact, or estimated from a sample with a 95% interval.
struct Estimate {
  static Estimate Exact(Count value) { return {value, false, value, value}; }

  Count value = 0;
  bool sampled = false;
  Count low = 0;
  Count high = 0;

  friend bool operator==(const Estimate&, const Estimate&) = default;
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_ESTIMATE_H_
