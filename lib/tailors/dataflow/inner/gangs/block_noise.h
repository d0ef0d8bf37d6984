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
  double variance = 0;  // Of the estimate `steps`.
  double weight = 0;    // A guide to the block's size: the steps are roughly proportional to it.
};

// Narrows the spread of a gang's sampled blocks by the part that is due to sampling noise. PEs wait
// for each other where blocks are uneven, so noise would overstate the waits.
//
// Each block is moved towards the steps that its holding and its column would lead one to expect.
// The sum of each holding's steps does not change. Steps and weights must be above 0.
void RemoveNoise(std::span<NoisyBlock> blocks, size_t holdings, size_t columns);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_BLOCK_NOISE_H_
