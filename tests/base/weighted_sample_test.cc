#include "tailors/base/weighted_sample.h"

#include <numeric>

#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(WeightedSample, ItsTotalIsUnbiasedAndItsIntervalHolds) {
  Random random(40);
  std::vector<double> sizes(500);
  std::vector<double> values;
  for (double& size : sizes) {
    size = 1 / (0.002 + random.Unit());
    values.push_back(size * (0.5 + random.Unit()));
  }
  const double truth = std::accumulate(values.begin(), values.end(), 0.0);
  constexpr int kTrials = 400;
  double sum = 0;
  int held = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    const std::vector<Drawn> drawn = DrawBySize(sizes, ChanceForDraws(sizes, 40), random);
    ASSERT_NEAR(static_cast<double>(drawn.size()), 40, 1);
    WeightedTotal total;
    for (const Drawn& draw : drawn) total.Add(values[draw.item], draw.weight);
    sum += total.total();
    held += std::abs(total.total() - truth) <= total.half_width() ? 1 : 0;
  }
  EXPECT_NEAR(sum / kTrials / truth, 1, 0.005);
  EXPECT_GE(held, 0.92 * kTrials);
}

TEST(WeightedSample, WithEnoughDrawsItIsTheWhole) {
  Random random(41);
  const std::vector<double> sizes = {1e-9, 5, 1e9};
  WeightedTotal total;
  for (const Drawn& draw : DrawBySize(sizes, ChanceForDraws(sizes, 3), random))
    total.Add(7, draw.weight);
  EXPECT_EQ(total.total(), 21);
  EXPECT_EQ(total.half_width(), 0);
}

}  // namespace
}  // namespace tailors::internal::test
