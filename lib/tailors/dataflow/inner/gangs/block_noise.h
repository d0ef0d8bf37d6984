#ifndef TAILORS_DATAFLOW_INNER_GANGS_BLOCK_NOISE_H_
#define TAILORS_DATAFLOW_INNER_GANGS_BLOCK_NOISE_H_

#include <span>

#include "tailors/base/numbers.h"

namespace tailors::internal::inner {

// The estimated steps of one block of a gang.
struct NoisyBlock {
  Index holding = 0;
  Index column = 0;
  double steps = 0;
  double variance = 0;
  double weight = 0;  // The steps go roughly with it.
};

// PEs wait for each other where blocks are uneven, and noise makes them seem more so than they are.
// This draws each block towards what its holding and its column suggest, until the blocks vary only
// as much as the noise leaves unexplained. Each holding keeps its sum. Steps and weights must be
// above 0.
void RemoveNoise(std::span<NoisyBlock> blocks, size_t holdings, size_t columns);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_BLOCK_NOISE_H_
