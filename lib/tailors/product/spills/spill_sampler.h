#ifndef TAILORS_PRODUCT_SPILLS_SPILL_SAMPLER_H_
#define TAILORS_PRODUCT_SPILLS_SPILL_SAMPLER_H_

#include <memory>

#include "tailors/base/random.h"
#include "tailors/product/row_product.h"
#include "tailors/product/row_sampler.h"
#include "tailors/product/spills/later_slabs.h"

namespace tailors::internal {

// Estimates the spills of single rows of Z. Finding one output's spills means comparing the slabs
// of its block's tiles, and a hub's row reaches nearly every block; so where that would cost much
// more than the row's product, it is done for a uniform sample of the row's outputs. Each thread
// needs its own.
class SpillSampler {
 public:
  // `b_words` has N as one block. `effort` scales the draws from each row.
  SpillSampler(const TiledProduct& tiled, const WordRows& b_words, double effort);

  // The same, with bitmaps that threads share, and the diagonal as LaterSlabs takes it.
  SpillSampler(const TiledProduct& tiled, const WordRows& b_words, double effort,
               std::shared_ptr<const SlabBitmaps> bitmaps, bool skips_diagonal);

  // What a row costs beside its product, in steps of about a nanosecond.
  static constexpr Count kFreeSteps = 20'000;

  RowSampler::Measure Spills(Index row, Random random);

 private:
  const TiledProduct& tiled_;
  const WordRows& b_words_;
  RowProduct product_;
  double draws_per_step_ = 0;
  std::shared_ptr<const SlabBitmaps> bitmaps_;
  LaterSlabs later_;
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_SPILLS_SPILL_SAMPLER_H_
