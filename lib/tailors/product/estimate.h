#ifndef TAILORS_PRODUCT_ESTIMATE_H_
#define TAILORS_PRODUCT_ESTIMATE_H_

#include <algorithm>

#include "tailors/base/numbers.h"

namespace tailors::internal {

// A count that is exact, or estimated from a sample with a 95% interval.
struct Estimate {
  static Estimate Exact(Count value) { return {value, false, value, value}; }

  // A sampled count of `value` ± `half_width`, rounded to whole numbers that are not negative.
  static Estimate Around(double value, double half_width) {
    const auto whole = [](double real) {
      return real < 0x1p63 ? static_cast<Count>(std::llround(std::max(0.0, real))) : kSaturated;
    };
    return {whole(value), true, whole(value - half_width), whole(value + half_width)};
  }

  // The longer arm of the interval.
  Count half_width() const {
    return sampled ? std::max(high - std::min(high, value), value - std::min(low, value)) : 0;
  }

  // The ends of the two intervals are added, which gives a wider interval than independent errors
  // would need.
  friend Estimate operator+(const Estimate& x, const Estimate& y) {
    return {Saturated(Wide{x.value} + y.value), x.sampled || y.sampled,
            Saturated(Wide{x.low} + y.low), Saturated(Wide{x.high} + y.high)};
  }

  Count value = 0;
  bool sampled = false;
  Count low = 0;
  Count high = 0;

  friend bool operator==(const Estimate&, const Estimate&) = default;
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_ESTIMATE_H_
