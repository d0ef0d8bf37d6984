#include "tailors/product/output_shares.h"

#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(OutputShares, AreExactWithEnoughDrawsAndOtherwiseUnbiased) {
  Random random(6);
  std::vector<OutputFiber> fibers;
  std::vector<OutputShare> plain;
  double moved = 0;
  for (int i = 0; i < 300; ++i) {
    const double work = UpTo(random, i % 50 == 0 ? 5000 : 40);
    fibers.push_back({work});
    moved += plain.emplace_back(OutputShare{work * random.Unit(), work * random.Unit()}).moved();
  }
  std::vector<OutputShare> shares;
  const auto share_out = [&](double draws) {
    shares.assign(fibers.size(), {});
    return ShareOutOutputs(
        fibers, draws, random, [&](size_t i) { return plain[i]; },
        [&](size_t i, OutputShare share) { shares[i] += share; });
  };
  ASSERT_TRUE(share_out(300));
  for (size_t i = 0; i < plain.size(); ++i) EXPECT_EQ(shares[i].moved(), plain[i].moved());

  constexpr int kTrials = 500;
  double sum = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    ASSERT_FALSE(share_out(20));
    for (const OutputShare& share : shares) sum += share.moved();
  }
  EXPECT_NEAR(sum / kTrials / moved, 1, 0.01);
}

TEST(OutputShares, RoundingLosesNothingOverASeries) {
  CarriedRounding round;
  Count sum = 0;
  for (int i = 0; i < 100; ++i) sum += round(0.25);
  EXPECT_EQ(sum, 25U);
}

}  // namespace
}  // namespace tailors::internal::test
