// Ridge regression. The predictors are centred and scaled, and the normal equations are inverted by
// Gauss-Jordan elimination. The ridge keeps them positive definite, so no pivoting is needed. A
// point's leave-one-out residual is its plain residual over 1 − its leverage, so no fit is
// repeated.
#include "tailors/base/ridge_fit.h"

#include <utility>

#include "tailors/base/statistics.h"

namespace tailors::internal {
namespace {

using Square = std::vector<std::vector<double>>;

double Dot(std::span<const double> x, std::span<const double> y) {
  return std::inner_product(x.begin(), x.end(), y.begin(), 0.0);
}

void Invert(Square& matrix) {
  for (size_t k = 0; k < matrix.size(); ++k) {
    const double pivot = std::exchange(matrix[k][k], 1);
    for (double& entry : matrix[k]) entry /= pivot;
    for (size_t i = 0; i < matrix.size(); ++i) {
      if (i == k) continue;
      const double factor = std::exchange(matrix[i][k], 0);
      for (size_t j = 0; j < matrix.size(); ++j) matrix[i][j] -= factor * matrix[k][j];
    }
  }
}

// Gives `values` a mean of 0 and a variance of 1, and returns the factor. Values that hardly vary
// become 0.
double Standardise(std::vector<double>& values) {
  const double mean = Mean(values);
  const double deviation = std::sqrt(Covariance(values, values));
  const double factor = deviation > 1e-6 * std::abs(mean) ? 1 / deviation : 0;
  for (double& value : values) value = (value - mean) * factor;
  return factor;
}

}  // namespace

RidgeFit FitRidge(std::vector<std::vector<double>> predictors, std::span<const double> values,
                  double ridge) {
  const size_t count = predictors.size();
  std::vector<double> factors(count);
  std::vector<double> moments(count);
  for (size_t i = 0; i < count; ++i) {
    factors[i] = Standardise(predictors[i]);
    moments[i] = Dot(predictors[i], values);
  }
  Square inverse(count, std::vector<double>(count));
  for (size_t i = 0; i < count; ++i) {
    for (size_t j = 0; j < count; ++j) inverse[i][j] = Dot(predictors[i], predictors[j]);
    inverse[i][i] += ridge;
  }
  Invert(inverse);

  RidgeFit fit;
  for (const std::vector<double>& row : inverse) fit.slopes.push_back(Dot(row, moments));
  const double mean = Mean(values);
  std::vector<double> point(count);
  for (size_t n = 0; n < values.size(); ++n) {
    for (size_t i = 0; i < count; ++i) point[i] = predictors[i][n];
    double leverage = Ratio(1, values.size());
    for (size_t i = 0; i < count; ++i) leverage += point[i] * Dot(inverse[i], point);
    fit.residuals.push_back(Ratio(values[n] - mean - Dot(fit.slopes, point), 1 - leverage));
  }
  for (size_t i = 0; i < count; ++i) fit.slopes[i] *= factors[i];
  return fit;
}

}  // namespace tailors::internal
