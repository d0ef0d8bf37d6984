#ifndef TAILORS_DATAFLOW_EVALUATE_H_
#define TAILORS_DATAFLOW_EVALUATE_H_

#include "tailors/model/cycles_spent.h"
#include "tailors/model/energy.h"
#include "tailors/model/lower_bound.h"

namespace tailors::internal {

// The largest count that a result may hold, and the error for a result that would exceed it.
inline constexpr Count kLargestCount = Count{1} << 62;
absl::Status BeyondTheLargestCount();
absl::Status CheckTrafficLimit(const Traffic& traffic);

// Cycles as results give them, which is rounded up.
inline Count WholeCycles(double cycles) { return static_cast<Count>(std::ceil(cycles)); }

// The traffic, time and energy of one tiling on one machine.
struct Evaluation {
  Traffic traffic;
  Timing timing;
  ActionCounts actions{};
  double energy_pj = 0;
  // The DRAM bytes that the setting `accounting` includes. `bound` is counted in the same way.
  double dram_bytes = 0;
  LowerBound bound;
  std::array<double, kActions.size()> picojoules{};  // The energy of each of `actions`.
  double pe_writes_of_a = 0;  // The part of the writes to the PEs' buffers that is for A.
  PeWork work{};
  // The cycles, rounded up, with an interval that covers everything that was sampled.
  Estimate cycles{};
  CyclesSpent spent{};
  Restraint restraint{};
  double merging_pj = 0;  // The part of `energy_pj` that EnergyOfMerging() gives.
};

// Runs the model: counts the traffic, then the cycles, then the energy. The answer depends only on
// the arguments. Fails if the architecture's settings conflict, if it needs counts that the trace
// lacks, or if a count is beyond 2⁶².
absl::StatusOr<Evaluation> Evaluate(const WorkloadFacts& workload, const TilingTrace& trace,
                                    const Architecture& machine);

// Dataflow::Caveats() for tiles that take so many `cycles` on this machine.
std::vector<std::string> CaveatsOn(const WorkloadFacts& workload, const TilingTrace& trace,
                                   const Architecture& machine, double cycles);

}  // namespace tailors::internal

#endif  // TAILORS_DATAFLOW_EVALUATE_H_
