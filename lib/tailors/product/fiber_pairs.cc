#include "tailors/product/fiber_pairs.h"

#include "tailors/product/skip_ahead.h"

namespace tailors::internal {

Count StepsOfFiberPairs(std::span<const Fiber> a, std::span<const Fiber> b, double share,
                        Random& random) {
  const Count pairs = a.size() * b.size();
  const auto wanted = static_cast<Count>(std::ceil(static_cast<double>(pairs) * share));
  const Count draws = wanted > 0 ? wanted : 1;
  Count steps = 0;
  if (draws >= pairs) {
    for (const Fiber a_row : a) {
      for (const Fiber b_row : b) steps += SkipAheadSteps(a_row, b_row);
    }
    return steps;
  }
  for (Count i = 0; i < draws; ++i) {
    const Fiber a_row = a[random.Below(a.size())];
    steps += SkipAheadSteps(a_row, b[random.Below(b.size())]);
  }
  // Rounded at random, so that many small pairs do not err alike.
  return static_cast<Count>((Wide{steps} * pairs + random.Below(draws)) / draws);
}

}  // namespace tailors::internal
