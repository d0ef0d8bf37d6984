#ifndef TAILORS_PRODUCT_SKIP_AHEAD_H_
#define TAILORS_PRODUCT_SKIP_AHEAD_H_

#include <algorithm>
#include <span>

#include "tailors/base/numbers.h"
#include "tailors/base/search.h"

namespace tailors::internal {

// The size of the table with which each of ExTensor's scanners skips ahead in its fiber.
inline constexpr size_t kSkipTableEntries = 32;

// The steps that ExTensor's intersection unit takes to intersect two sorted fibers. It has a
// scanner on each fiber, and a step compares the two coordinates that they point to.
//
// If the coordinates match, both scanners advance. Otherwise the scanner that is behind must reach
// its first coordinate that is not below the other's. It has a table of evenly spaced positions in
// its fiber: it jumps to the last of them that is not past that goal, and goes on from there by one
// coordinate a step. A fiber of up to kSkipTableEntries coordinates has every position in the
// table, so any skip takes one step.
inline Count SkipAheadSteps(std::span<const Index> a, std::span<const Index> b) {
  Count steps = 0;
  // Returns the position of the first coordinate after `from` that is not below `target`. The main
  // loop counts one step for the skip, and this adds the single steps that follow it.
  const auto catch_up = [&](std::span<const Index> fiber, size_t from, Index target) {
    constexpr size_t kNear = 8;  // A target this near is found by scanning, not by search.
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
