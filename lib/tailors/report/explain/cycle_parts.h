#ifndef TAILORS_REPORT_EXPLAIN_CYCLE_PARTS_H_
#define TAILORS_REPORT_EXPLAIN_CYCLE_PARTS_H_

#include <algorithm>
#include <array>

#include "tailors/engine/result.h"

namespace tailors::internal {

// What one of DRAM, the GLB and the PEs would take alone. The three work side by side.
struct BusyCycles {
  double total() const { return work + stalls + waits; }

  double work = 0;    // Moving data; or computing, if the PEs were evenly loaded.
  double stalls = 0;  // For refills of a FIFO region.
  double waits = 0;   // For the first data of a tile; or, of the PEs, for the busiest among them.
};

enum class Resource { kDram, kGlb, kCompute };

// In the order of Resource.
inline std::array<BusyCycles, 3> BusyCyclesOf(const VariantResult& result) {
  const auto of_memory = [](Count total, Count stalls, Count waits) {
    stalls = std::min(stalls, total);
    waits = std::min(waits, total - stalls);
    return BusyCycles{static_cast<double>(total - stalls - waits), static_cast<double>(stalls),
                      static_cast<double>(waits)};
  };
  const StallsByParent starts = result.schedule ? result.schedule->start_cycles : StallsByParent();
  const double imbalance = result.schedule       ? result.schedule->load_imbalance
                           : result.intersection ? result.intersection->load_imbalance
                                                 : 1;
  const auto compute = static_cast<double>(result.cycles_by.compute);
  const double even = compute / std::max(1.0, imbalance);
  return {of_memory(result.cycles_by.dram, result.stall_cycles.dram, starts.dram),
          of_memory(result.cycles_by.glb, result.stall_cycles.glb, starts.glb),
          BusyCycles{even, 0, compute - even}};
}

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_EXPLAIN_CYCLE_PARTS_H_
