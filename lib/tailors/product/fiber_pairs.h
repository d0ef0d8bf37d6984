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
    return {fibers.subspan(first, last - first), weight_before.subspan(first, last - first + 1)};
  }

  std::span<const Fiber> fibers;
  std::span<const Count> weight_before;  // For each fiber, and then for the end.
};

class FiberList {
 public:
  FiberList() = default;
  explicit FiberList(std::vector<Fiber> fibers);

  WeighedFibers All() const { return {fibers_, weight_before_}; }
  WeighedFibers Slice(Count first, Count last) const { return All().Slice(first, last); }

 private:
  std::vector<Fiber> fibers_;
  std::vector<Count> weight_before_ = {0};
};

inline double WeightOfPairs(const WeighedFibers& a, const WeighedFibers& b) {
  return static_cast<double>(a.weight()) * static_cast<double>(b.weight());
}

// The skip-ahead steps over all pairs of a fiber of `a` and one of `b`. Where their weight
// earns fewer draws than there are pairs, it is an unbiased estimate from so many, rounded up.
Count StepsOfFiberPairs(const WeighedFibers& a, const WeighedFibers& b, double draws_per_weight,
                        Random& random);

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_FIBER_PAIRS_H_
