#include "tailors/model/cycles_spent.h"

#include <algorithm>

namespace tailors::internal {

CyclesSpent CyclesSpent::Of(Count cycles, double multiplies, double steps, const Waits& waits,
                            bool merge) {
  const auto total = static_cast<double>(cycles);
  const double work = std::min(total, std::max(steps, multiplies));
  const double multiplying = std::min(work, multiplies);
  const Waits rest = waits * Ratio(total - work, waits.total());
  const std::array<double, kActivities.size()> exact = {multiplying,
                                                        merge ? 0 : work - multiplying,
                                                        merge ? work - multiplying : 0,
                                                        rest.dram,
                                                        rest.glb,
                                                        rest.other_pes,
                                                        rest.output_room};
  // Each part is rounded, and the largest then takes up the difference.
  CyclesSpent spent;
  const auto largest = static_cast<size_t>(std::ranges::max_element(exact) - exact.begin());
  Count left = cycles;
  for (size_t i = 0; i < exact.size(); ++i) {
    if (i == largest) continue;
    spent.parts[i] = std::min(left, static_cast<Count>(std::llround(std::max(0.0, exact[i]))));
    left -= spent.parts[i];
  }
  spent.parts[largest] = left;
  return spent;
}

}  // namespace tailors::internal
