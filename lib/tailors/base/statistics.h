#ifndef TAILORS_BASE_STATISTICS_H_
#define TAILORS_BASE_STATISTICS_H_

#include <cmath>
#include <numeric>
#include <optional>
#include <span>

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

inline double Geomean(std::span<const double> values) {
  GeometricMean mean;
  for (const double value : values) mean.Add(value);
  return mean.value();
}

// 0 if there is no value.
inline double Mean(std::span<const double> values) {
  return Ratio(std::accumulate(values.begin(), values.end(), 0.0), values.size());
}

inline double Covariance(std::span<const double> x, std::span<const double> y) {
  const double x_mean = Mean(x);
  const double y_mean = Mean(y);
  double sum = 0;
  for (size_t i = 0; i < x.size(); ++i) sum += (x[i] - x_mean) * (y[i] - y_mean);
  return Ratio(sum, x.size());
}

// Pearson's r. Nothing for fewer than three points, or if either coordinate is constant.
inline std::optional<double> Correlation(std::span<const double> x, std::span<const double> y) {
  const double spread = std::sqrt(Covariance(x, x) * Covariance(y, y));
  if (x.size() < 3 || spread < 1e-18) return std::nullopt;
  return Covariance(x, y) / spread;
}

}  // namespace tailors::internal

#endif  // TAILORS_BASE_STATISTICS_H_
