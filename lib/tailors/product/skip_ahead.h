#ifndef TAILORS_PRODUCT_SKIP_AHEAD_H_
#define TAILORS_PRODUCT_SKIP_AHEAD_H_

#include <algorithm>
#include <span>

#include "tailors/base/numbers.h"
#include "tailors/base/search.h"

namespace tailors::internal {

// The entries of the table that helps one of ExTensor's scanners to skip.
inline constexpr size_t kSkipTableEntries = 32;

// The steps that ExTensor's two scanners take over a pair of sorted fibers. A step compares their
// heads. On a match both move on. Otherwise the one behind skips to its first coordinate that is
// not below the other's head, or to the last entry of its table before that: the table has evenly
// spaced positions of the fiber, so a fiber that fits in it skips exactly.
inline Count SkipAheadSteps(std::span<const Index> a, std::span<const Index> b) {
  Count steps = 0;
  // All the steps up to the target at once: one to the table's entry, and then one at a time.
  const auto catch_up = [&](std::span<const Index> fiber, size_t from, Index target) {
    constexpr size_t kNear = 8;
    size_t to = from + 1;
    if (to + kNear < fiber.size() && fiber[to + kNear] < target) {
      to += CountBelow(fiber.subspan(to), target);
    } else {
      while (to < fiber.size() && fiber[to] < target) ++to;
    }
    if (fiber.size() > kSkipTableEntries) {
      const auto stride = static_cast<Index>(CeilDiv(fiber.size(), kSkipTableEntries));
      steps += std::min<size_t>(static_cast<Index>(to) % stride, to - from - 1);
    }
    return to;
  };
  for (size_t i = 0, j = 0; i < a.size() && j < b.size(); ++steps) {
    if (a[i] < b[j]) {
      i = catch_up(a, i, b[j]);
    } else if (b[j] < a[i]) {
      j = catch_up(b, j, a[i]);
    } else {
      ++i;
      ++j;
    }
  }
  return steps;
}

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_SKIP_AHEAD_H_
