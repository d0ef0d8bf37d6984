#include "tailors/base/ridge_fit.h"

#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(RidgeFit, FindsTheSlopesOfAPlaneWhateverItsScalesAndIgnoresAConstantPredictor) {
  Random random(5);
  std::vector<std::vector<double>> predictors(3);
  std::vector<double> values;
  for (int i = 0; i < 50; ++i) {
    predictors[0].push_back(random.Unit());
    predictors[1].push_back(1e9 * random.Unit());
    predictors[2].push_back(4);
    values.push_back(7 + 3 * predictors[0].back() - 2e-9 * predictors[1].back());
  }
  const RidgeFit fit = FitRidge(predictors, values, 1e-9);
  EXPECT_NEAR(fit.slopes[0], 3, 1e-6);
  EXPECT_NEAR(fit.slopes[1] * 1e9, -2, 1e-6);
  EXPECT_NEAR(fit.slopes[2], 0, 1e-6);
  EXPECT_THAT(fit.residuals, testing::Each(testing::DoubleNear(0, 1e-6)));
}

TEST(RidgeFit, AResidualIsFromTheFitOfTheOtherPoints) {
  // The first three points lie on y = x, which misses the last by 6.
  const std::vector<double> values = {0, 1, 2, 9};
  EXPECT_NEAR(FitRidge({{0, 1, 2, 3}}, values, 1e-9).residuals[3], 6, 1e-6);
}

}  // namespace
}  // namespace tailors::internal::test
