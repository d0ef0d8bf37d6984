#ifndef TAILORS_PRODUCT_SPILLS_SPILL_SAMPLER_H_
#define TAILORS_PRODUCT_SPILLS_SPILL_SAMPLER_H_

#include <memory>

#include "tailors/base/random.h"
#include "tailors/product/row_product.h"
#include "tailors/product/row_sampler.h"
#include "tailors/product/spills/later_slabs.h"

namespace tailors::internal {

// Estimates the spills of one row of Z at a time, as the measure of a RowSampler. Finding an
// output's spills means comparing the slabs of A's and B's tiles for its block, and the row of a
// graph's hub reaches nearly every block. So where doing that for every output would cost much more
// than multiplying the row, it is done for a uniform sample of the row's outputs. Each thread needs
// its own.
class SpillSampler {
 public:
  // `b_words` must have all of N as one block. `effort` scales the number of outputs that are drawn
  // from each row; 1 is the default precision.
  SpillSampler(const TiledProduct& tiled, const WordRows& b_words, double effort);

  // The same, with `bitmaps` that several threads can share. If `skips_diagonal`, outputs on the
  // diagonal count as having no spills.
  SpillSampler(const TiledProduct& tiled, const WordRows& b_words, double effort,
               std::shared_ptr<const SlabBitmaps> bitmaps, bool skips_diagonal);

  // What any row may spend on its outputs, however few its multiplies, in steps of about a
  // nanosecond. A row may also spend one step for each of its union steps.
  static constexpr Count kFreeSteps = 20'000;

  // The spills of all the outputs in `row`, and the variance of that estimate.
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
