#ifndef TAILORS_BASE_MEDIAN_H_
#define TAILORS_BASE_MEDIAN_H_

#include <algorithm>
#include <vector>

namespace tailors::internal {

// The middle value, or the mean of the middle two.
inline double MedianOf(std::vector<double> values) {
  std::ranges::sort(values);
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

}  // namespace tailors::internal

#endif  // TAILORS_BASE_MEDIAN_H_
