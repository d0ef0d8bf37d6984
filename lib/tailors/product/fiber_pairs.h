#ifndef TAILORS_PRODUCT_FIBER_PAIRS_H_
#define TAILORS_PRODUCT_FIBER_PAIRS_H_

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "tailors/base/buffer.h"
#include "tailors/base/weighted_sample.h"

namespace tailors::internal {

// The sorted k coordinates of one row of A, or one column of B, within one tile.
using Fiber = std::span<const Index>;

// Keeps copies of fibers that are valid only during a visit (see TileLocator::LeavesGaps()).
class FiberCopies {
 public:
  // Forgets all copies, and makes room for `room` coordinates. Keep() must not be given more than
  // that in all, or earlier copies would move. With a room of 0, Keep() returns its argument
  // uncopied.
  void Reset(Count room) {
    copies_ = room > 0;
    ks_.clear();
    ks_.reserve(room);
  }

  Fiber Keep(Fiber fiber) {
    if (!copies_) return fiber;
    ks_.insert(ks_.end(), fiber.begin(), fiber.end());
    return std::span(ks_).last(fiber.size());
  }

 private:
  bool copies_ = false;
  std::vector<Index> ks_;
};

// A view of consecutive fibers of a FiberList, with their sampling weights. The steps that
// intersecting two fibers takes are roughly proportional to the product of their weights.
struct WeighedFibers {
  Count weight() const { return weight_before.back() - weight_before.front(); }

  WeighedFibers Slice(Count first, Count last) const {
    return {fibers.subspan(first, last - first), weight_before.subspan(first, last - first + 1),
            first_of_list + first, guide};
  }

  // Picks a fiber by weight. With the weights laid end to end, returns the index of the fiber that
  // lies at the fraction `position` / 2⁶⁴ of their sum.
  size_t At(uint64_t position) const;

  std::span<const Fiber> fibers;
  std::span<const Count> weight_before;  // Prefix sums, with one more element than `fibers`.
  Count first_of_list = 0;               // The index of fibers[0] in its FiberList.
  const Count* guide = nullptr;          // The guide table of that FiberList.
};

// Holds a list of fibers, and the tables for drawing them in proportion to their weights.
class FiberList {
 public:
  FiberList() = default;
  explicit FiberList(std::vector<Fiber> fibers);

  WeighedFibers All() const { return {fibers_, weight_before_, 0, guide_.data()}; }
  WeighedFibers Slice(Count first, Count last) const { return All().Slice(first, last); }

 private:
  std::vector<Fiber> fibers_;
  Buffer<Count> weight_before_ = Buffer<Count>(1, 0);
  // A guide table: the index of the fiber at each of some evenly spaced cumulative weights. It lets
  // At() start within a few fibers of its answer, with no binary search.
  Buffer<Count> guide_;
};

inline double WeightOfPairs(const WeighedFibers& a, const WeighedFibers& b) {
  return static_cast<double>(a.weight()) * static_cast<double>(b.weight());
}

// The skip-ahead steps of intersecting every fiber of `a` with every fiber of `b`. The budget is
// `draws_per_weight` × WeightOfPairs(a, b) pairs, rounded up. If that covers all the pairs, the
// count is exact. Otherwise it is an unbiased estimate from that many.
Count StepsOfFiberPairs(const WeighedFibers& a, const WeighedFibers& b, double draws_per_weight,
                        Random& random);

// The relative half-width of the 95% interval of a count of steps that is estimated from `draws`
// pairs. One draw's estimate has a standard deviation of less than twice its mean, and the lattice
// only lessens the error.
inline constexpr double kErrorOfOneDraw = 2 * kNormal95;
inline double ErrorOfSteps(double draws) {
  return kErrorOfOneDraw / std::sqrt(std::max(1.0, draws));
}

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_FIBER_PAIRS_H_
