#include "tailors/dataflow/inner/gangs/block_noise.h"

#include <cmath>

#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

constexpr Index kNoisySide = 40;

double EvenSteps(const inner::NoisyBlock& block) {
  return 1000.0 * (1 + block.holding % 3) * (1 + block.column % 2);
}

// Each is off its even steps by up to `unevenness` of them in truth, and by up to `noise` more.
std::vector<inner::NoisyBlock> NoisyBlocks(double unevenness, double noise) {
  Random random(72);
  std::vector<inner::NoisyBlock> blocks;
  for (Index i = 0; i < kNoisySide * kNoisySide; ++i) {
    inner::NoisyBlock block{.holding = i / kNoisySide, .column = i % kNoisySide, .weight = 1};
    block.steps = EvenSteps(block) * (1 + unevenness * (2 * random.Unit() - 1));
    block.steps += EvenSteps(block) * noise * (2 * random.Unit() - 1);
    block.variance = std::pow(EvenSteps(block) * noise, 2) / 3;
    blocks.push_back(block);
  }
  return blocks;
}

double UnevennessOf(std::span<const inner::NoisyBlock> blocks) {
  double squares = 0;
  for (const inner::NoisyBlock& block : blocks)
    squares += std::pow(block.steps / EvenSteps(block) - 1, 2);
  return std::sqrt(3 * Ratio(squares, blocks.size()));
}

TEST(BlockNoise, BlocksAreLeftAsUnevenAsTheyAreAndHoldingsKeepTheirSums) {
  for (const double noise : {0.0, 0.1, 0.3}) {
    const std::vector<inner::NoisyBlock> measured = NoisyBlocks(0.3, noise);
    std::vector<inner::NoisyBlock> blocks = measured;
    inner::RemoveNoise(blocks, kNoisySide, kNoisySide);
    EXPECT_NEAR(UnevennessOf(measured), std::hypot(0.3, noise), 0.02);
    EXPECT_NEAR(UnevennessOf(blocks), 0.3, 0.02);
    std::vector<double> moved(kNoisySide);
    for (size_t i = 0; i < blocks.size(); ++i)
      moved[blocks[i].holding] += blocks[i].steps - measured[i].steps;
    EXPECT_THAT(moved, ::testing::Each(::testing::DoubleNear(0, 1e-6)));
  }
}

TEST(BlockNoise, OneHoldingOrNoneIsLeftAlone) {
  std::vector<inner::NoisyBlock> blocks = {{0, 0, 10, 50, 1}, {0, 2, 30, 50, 1}};
  inner::RemoveNoise(blocks, 2, 3);
  inner::RemoveNoise({}, 2, 3);
  EXPECT_EQ(blocks[0].steps, 10);
  EXPECT_EQ(blocks[1].steps, 30);
}

}  // namespace
}  // namespace tailors::internal::test
