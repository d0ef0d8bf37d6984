#ifndef TAILORS_PRODUCT_BLOCK_STEPS_H_
#define TAILORS_PRODUCT_BLOCK_STEPS_H_

#include <array>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "tailors/product/fiber_lanes.h"

namespace tailors::internal {

// Estimates the skip-ahead steps of each of some tiles of A with each of some tiles of B, all in
// one slab. Each thread needs its own.
class BlockSteps {
 public:
  struct TileOfB {
    WeighedFibers fibers;
    // A block gets about this many pairs of fibers for each unit of its WeightOfPairs(). With
    // infinity, all pairs are counted.
    double draws_per_weight = 0;
  };

  // The blocks of one tile of B with some consecutive tiles of A. Each has two unbiased estimates
  // of its steps, from half of the draws each. They are equal and exact unless the blocks are
  // `sampled`.
  struct Blocks {
    size_t first_of_a = 0;  // These two are indices into the `a` and `b` of Estimate().
    size_t of_b = 0;
    std::array<std::span<const double>, 2> steps;
    bool sampled = false;
  };

  // Passes every block to take(). Returns the work that this took: see Accuracy::work_limit.
  double Estimate(std::span<const WeighedFibers> a, std::span<const TileOfB> b, Random& random,
                  absl::FunctionRef<void(const Blocks&)> take);

 private:
  using Sums = std::array<double, FiberLanes::kLanes>;

  // A fiber of B, to be intersected with one layer.
  struct Draw {
    const Fiber* fiber = nullptr;
    double weight = 0;
    Index layer = 0;
    Index sums = 0;  // Its place in `sums_`.
  };

  void MakeLayers(std::span<const WeighedFibers> a);
  void DrawFor(size_t place, const TileOfB& b, double weight_of_a, Random& random);
  double Intersect(std::span<const TileOfB> b);

  size_t lanes_of_a_tile_ = 1;
  std::vector<Fiber> sorted_;
  std::vector<std::array<Fiber, FiberLanes::kLanes>> layers_;
  std::vector<double> weight_before_;      // Of each layer, and then of all.
  std::array<double, 2> shared_starts_{};  // Of each half's points: see kSharedLayers.
  std::vector<Draw> draws_;
  std::vector<Draw> by_layer_;
  // The tiles of B that are counted exactly instead of sampled, in rising order.
  std::vector<size_t> in_full_;
  std::vector<Sums> sums_;  // For each tile of B, one for each half of the sample.
  FiberLanes lanes_;
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_BLOCK_STEPS_H_
