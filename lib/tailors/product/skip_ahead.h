#ifndef TAILORS_PRODUCT_SKIP_AHEAD_H_
#define TAILORS_PRODUCT_SKIP_AHEAD_H_

#include <algorithm>
#include <span>

#include "tailors/base/numbers.h"

namespace tailors::internal {

// The entries of the table that helps one of ExTensor's scanners to skip.
inline constexpr size_t kSkipTableEntries = 32;

// The steps that ExTensor's two scanners take over a pair of sorted fibers. A step compares their
// heads. On a match both move on. Otherwise the one behind skips to its first coordinate that is
// not below the other's head, or to the last entry of its table before that: the table has evenly
// spaced positions of the fiber, so a fiber that fits in it skips exactly.
inline Count SkipAheadSteps(std::span<const Index> a, std::span<const Index> b) {
  const auto skip = [](std::span<const Index> fiber, size_t from, Index target) {
    size_t to = from + 1;
    if (fiber.size() <= kSkipTableEntries) {
      while (to < fiber.size() && fiber[to] < target) ++to;
      return to;
    }
    const size_t stride = CeilDiv(fiber.size(), kSkipTableEntries);
    const auto exact =
        static_cast<size_t>(std::lower_bound(fiber.begin(), fiber.end(), target) - fiber.begin());
    return std::max(to, exact / stride * stride);
  };
  Count steps = 0;
  for (size_t i = 0, j = 0; i < a.size() && j < b.size(); ++steps) {
    if (a[i] < b[j]) {
      i = skip(a, i, b[j]);
    } else if (b[j] < a[i]) {
      j = skip(b, j, a[i]);
    } else {
      ++i;
      ++j;
    }
  }
  return steps;
}

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_SKIP_AHEAD_H_
