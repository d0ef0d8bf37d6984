#ifndef TAILORS_DATAFLOW_INNER_SPILL_SAMPLER_H_
#define TAILORS_DATAFLOW_INNER_SPILL_SAMPLER_H_

#include <vector>

#include "tailors/base/random.h"
#include "tailors/dataflow/inner/tiled_product.h"
#include "tailors/product/row_product.h"
#include "tailors/product/row_sampler.h"

namespace tailors::internal::inner {

// Estimates the spills of single rows of Z. Finding one output's spills means walking its block's
// tiles of B, and a hub's row reaches nearly every block; so where that would cost much more than
// the row's product, it is done for a uniform sample of the row's outputs. One thread's.
class SpillSampler {
 public:
  // `b_words` has N as one block. `effort` scales the draws from each row.
  SpillSampler(const TiledProduct& tiled, const WordRows& b_words, double effort);

  RowSampler::Measure Spills(Index row, Random random);

 private:
  Count SpillsOf(PickedOutput output) const;

  const TiledProduct& tiled_;
  const WordRows& b_words_;
  RowProduct product_;
  double draws_per_step_ = 0;
  std::vector<uint8_t> a_has_tile_;  // By PE slab, for the row in hand.
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_SPILL_SAMPLER_H_
