#ifndef TAILORS_DATAFLOW_EVALUATE_H_
#define TAILORS_DATAFLOW_EVALUATE_H_

#include "tailors/model/energy.h"
#include "tailors/model/lower_bound.h"

namespace tailors::internal {

// No result has a larger count.
inline constexpr Count kLargestCount = Count{1} << 62;
absl::Status BeyondTheLargestCount();

struct Evaluation {
  Traffic traffic;
  Timing timing;
  ActionCounts actions{};
  double energy_pj = 0;
  double dram_bytes = 0;  // Those that the accounting counts, as in the bound.
  LowerBound bound;
  std::array<double, kActions.size()> picojoules{};  // Of each of `actions`.
  double pe_writes_of_a = 0;
  PeWork work{};
};

// The model: a pure function of a trace and an architecture. Fails if the architecture makes no
// sense or needs counts that the trace lacks, or if a count is beyond 2⁶².
absl::StatusOr<Evaluation> Evaluate(const WorkloadFacts& workload, const TilingTrace& trace,
                                    const Architecture& architecture);

}  // namespace tailors::internal

#endif  // TAILORS_DATAFLOW_EVALUATE_H_
