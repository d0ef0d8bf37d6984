// Removes sampling noise from the steps of a gang's blocks, by shrinking them towards a fit.
//
// The fit gives each block its weight, times a factor for its column and a factor for its holding.
// The blocks' spread about the fit is partly real and partly noise, and the noise is known from
// their variances. Each block's distance from the fit is scaled so that only the real part of the
// spread remains.
#include "tailors/dataflow/inner/gangs/block_noise.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace tailors::internal::inner {

namespace {

// Scales `fitted` so that within each group, a holding or a column, it has the same sum as the
// blocks' steps. Returns how many of the groups have a block.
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

  // A block's draws, and so its variance, grow with its size. Each term is therefore divided by the
  // fitted size.
  double spread = 0;
  double noise = 0;
  for (size_t i = 0; i < blocks.size(); ++i) {
    spread += std::pow(blocks[i].steps - fitted[i], 2) / fitted[i];
    noise += blocks[i].variance / fitted[i];
  }
  // The fit has absorbed some of the noise: one degree of freedom for each independent factor.
  noise *= Ratio(blocks.size() - factors + 1, blocks.size());
  const double kept = spread > noise ? std::sqrt(1 - noise / spread) : 0;
  for (size_t i = 0; i < blocks.size(); ++i)
    blocks[i].steps = fitted[i] + kept * (blocks[i].steps - fitted[i]);
}

}  // namespace tailors::internal::inner
