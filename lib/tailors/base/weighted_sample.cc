#include "tailors/base/weighted_sample.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace tailors::internal {

std::vector<Drawn> DrawBySize(std::span<const double> sizes, double chance_per_size,
                              Random& random) {
  std::vector<Drawn> drawn;
  double due = random.Unit();
  for (size_t item = 0; item < sizes.size(); ++item) {
    const double chance = sizes[item] * chance_per_size;
    if (chance >= 1) {
      drawn.push_back({item, 1});
    } else if (due += chance; due >= 1) {
      due -= 1;
      drawn.push_back({item, 1 / chance});
    }
  }
  return drawn;
}

double ChanceForDraws(std::span<const double> sizes, double count) {
  if (count >= static_cast<double>(sizes.size())) return std::numeric_limits<double>::infinity();
  // An item whose chance reaches 1 still takes only one draw, which leaves more draws for the rest.
  // Each round sets those items aside and shares the remaining draws over the others.
  constexpr int kRounds = 4;
  double chance = 0;
  for (int round = 0; round < kRounds; ++round) {
    double left = count;
    double rest = 0;
    for (const double size : sizes) {
      left -= size * chance >= 1 ? 1 : 0;
      rest += size * chance >= 1 ? 0 : size;
    }
    if (left <= chance * rest) break;
    chance = left / rest;
  }
  return chance;
}

void WeightedTotal::Add(double value, double weight) {
  total_ += value * weight;
  if (weight <= 1) return;
  ++draws_;
  sum_ += value * weight;
  squares_ += std::pow(value * weight, 2);
  unseen_share_ += 1 - 1 / weight;
}

double WeightedTotal::half_width() const {
  if (draws_ == 0) return 0;
  // Student's t, to within 5% from three draws up.
  const double quantile = kNormal95 + 2.5 / std::max(1.0, draws_ - 2);
  const double spread =
      draws_ < 3 ? squares_ : (squares_ - sum_ * sum_ / draws_) * draws_ / (draws_ - 1);
  return quantile * std::sqrt(std::max(0.0, spread) * unseen_share_ / draws_);
}

}  // namespace tailors::internal
