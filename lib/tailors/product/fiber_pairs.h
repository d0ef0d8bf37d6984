#ifndef TAILORS_PRODUCT_FIBER_PAIRS_H_
#define TAILORS_PRODUCT_FIBER_PAIRS_H_

#include <span>
#include <vector>

#include "tailors/base/random.h"

namespace tailors::internal {

// The k coordinates of one row within one tile.
using Fiber = std::span<const Index>;

// Some fibers, each with a weight. Two fibers' steps go roughly with the product of their weights.
struct WeighedFibers {
  Count weight() const { return weight_before.back() - weight_before.front(); }

  WeighedFibers Slice(Count first, Count last) const {
    return {fibers.subspan(first, last - first), weight_before.subspan(first, last - first + 1),
            first_of_list + first, guide};
  }

  // The fiber that has a `position` of the whole weight, which is out of 2⁶⁴.
  size_t At(uint64_t position) const;

  std::span<const Fiber> fibers;
  std::span<const Count> weight_before;  // For each fiber, and then for the end.
  Count first_of_list = 0;               // The place of the first in its FiberList.
  const Count* guide = nullptr;          // The guide of that FiberList.
};

class FiberList {
 public:
  FiberList() = default;
  explicit FiberList(std::vector<Fiber> fibers);

  WeighedFibers All() const { return {fibers_, weight_before_, 0, guide_.data()}; }
  WeighedFibers Slice(Count first, Count last) const { return All().Slice(first, last); }

 private:
  std::vector<Fiber> fibers_;
  std::vector<Count> weight_before_ = {0};
  // The fibers at evenly spaced weights, from which a search is a few steps.
  std::vector<Count> guide_;
};

inline double WeightOfPairs(const WeighedFibers& a, const WeighedFibers& b) {
  return static_cast<double>(a.weight()) * static_cast<double>(b.weight());
}

// The skip-ahead steps over all pairs of a fiber of `a` and one of `b`. Where their weight
// earns fewer draws than there are pairs, it is an unbiased estimate from so many, rounded up.
Count StepsOfFiberPairs(const WeighedFibers& a, const WeighedFibers& b, double draws_per_weight,
                        Random& random);

struct NoisySteps {
  Count steps = 0;
  double variance = 0;  // 0 if they were counted, or if the draws are too few to tell.
};

// The same, from two samples of half the size, whose difference shows the noise.
NoisySteps NoisyStepsOfFiberPairs(const WeighedFibers& a, const WeighedFibers& b,
                                  double draws_per_weight, Random& random);

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_FIBER_PAIRS_H_
