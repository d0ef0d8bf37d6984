#include "tailors/dataflow/inner/gangs/block_noise.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace tailors::internal::inner {

namespace {

// Scales `fitted` so that it sums to the steps within each holding, or each column. Returns how
// many of those have a block.
size_t MatchSums(std::span<const NoisyBlock> blocks, Index NoisyBlock::*group, size_t groups,
                 std::span<double> fitted) {
  std::vector<double> wanted(groups);
  std::vector<double> sums(groups);
  for (size_t i = 0; i < blocks.size(); ++i) {
    wanted[blocks[i].*group] += blocks[i].steps;
    sums[blocks[i].*group] += fitted[i];
  }
  for (size_t i = 0; i < blocks.size(); ++i)
    fitted[i] *= wanted[blocks[i].*group] / sums[blocks[i].*group];
  return static_cast<size_t>(std::ranges::count_if(sums, [](double sum) { return sum > 0; }));
}

}  // namespace

void RemoveNoise(std::span<NoisyBlock> blocks, size_t holdings, size_t columns) {
  std::vector<double> fitted;
  fitted.reserve(blocks.size());
  for (const NoisyBlock& block : blocks) fitted.push_back(block.weight);
  size_t factors = MatchSums(blocks, &NoisyBlock::column, columns, fitted);
  factors += MatchSums(blocks, &NoisyBlock::holding, holdings, fitted);
  if (blocks.size() < factors) return;

  // A block's draws, and so its variance, grow with its size.
  double spread = 0;
  double noise = 0;
  for (size_t i = 0; i < blocks.size(); ++i) {
    spread += std::pow(blocks[i].steps - fitted[i], 2) / fitted[i];
    noise += blocks[i].variance / fitted[i];
  }
  noise *= Ratio(blocks.size() - factors + 1, blocks.size());  // The rest went into the fit.
  const double kept = spread > noise ? std::sqrt(1 - noise / spread) : 0;
  for (size_t i = 0; i < blocks.size(); ++i)
    blocks[i].steps = fitted[i] + kept * (blocks[i].steps - fitted[i]);
}

}  // namespace tailors::internal::inner
