#ifndef TAILORS_BASE_WEIGHTED_SAMPLE_H_
#define TAILORS_BASE_WEIGHTED_SAMPLE_H_

#include <span>
#include <vector>

#include "tailors/base/random.h"

// Samples in which an item's chance follows its size, and the totals that they estimate (Horvitz
// and Thompson, 1952).
namespace tailors::internal {

inline constexpr double kNormal95 = 1.96;  // Standard deviations in half of a 95% interval.

struct Drawn {
  size_t item = 0;
  double weight = 1;  // The items that it stands for: 1 / its chance.
};

// Draws each item with the chance min(1, its size × `chance_per_size`). The draws are evenly spaced
// from a random start, so every stretch of the list gets its share.
std::vector<Drawn> DrawBySize(std::span<const double> sizes, double chance_per_size,
                              Random& random);

// The chance per size that makes `count` draws in all. Sizes must be above 0.
double ChanceForDraws(std::span<const double> sizes, double count);

// A total from the values of drawn items.
class WeightedTotal {
 public:
  void Add(double value, double weight);

  double total() const { return total_; }

  // Half the width of the 95% interval. It is 0 if every item was certain to be drawn.
  double half_width() const;

 private:
  double total_ = 0;
  // These sum over the items that were not certain to be drawn, each as its value × its weight.
  double draws_ = 0;
  double sum_ = 0;
  double squares_ = 0;
  double unseen_share_ = 0;
};

}  // namespace tailors::internal

#endif  // TAILORS_BASE_WEIGHTED_SAMPLE_H_
