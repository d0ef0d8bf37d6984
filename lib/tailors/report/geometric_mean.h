#ifndef TAILORS_REPORT_GEOMETRIC_MEAN_H_
#define TAILORS_REPORT_GEOMETRIC_MEAN_H_

#include <cmath>

#include "tailors/base/numbers.h"

namespace tailors::internal {

// Values that are not above 0, such as an empty matrix's cycles, are left out.
class GeometricMean {
 public:
  void Add(double value) {
    if (!(value > 0)) return;
    log_sum_ += std::log(value);
    ++count_;
  }

  // 0 if there is no value.
  double value() const { return count_ == 0 ? 0 : std::exp(Ratio(log_sum_, count_)); }

 private:
  double log_sum_ = 0;
  Count count_ = 0;
};

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_GEOMETRIC_MEAN_H_
