#ifndef TAILORS_BASE_RIDGE_FIT_H_
#define TAILORS_BASE_RIDGE_FIT_H_

#include <span>
#include <vector>

namespace tailors::internal {

// A straight-line fit of values to a few predictors, with a constant.
struct RidgeFit {
  std::vector<double> slopes;
  // How far each value is from the fit that the other points alone would give. These are not made
  // small by fitting too closely, as the plain residuals would be.
  std::vector<double> residuals;
};

// Least squares, with each slope drawn towards 0 as strongly as by `ridge` further points (Hoerl
// and Kennard, 1970). Each of `predictors` has one number for each of `values`. `ridge` must be
// above 0.
RidgeFit FitRidge(std::vector<std::vector<double>> predictors, std::span<const double> values,
                  double ridge);

}  // namespace tailors::internal

#endif  // TAILORS_BASE_RIDGE_FIT_H_
