#ifndef TAILORS_COMPAT_MODEL_H_
#define TAILORS_COMPAT_MODEL_H_

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "tailors/compat/traces.h"
#include "tailors/config/settings.h"
#include "tailors/dataflow/evaluate.h"
#include "tailors/dataflow/inner/time/schedule.h"
#include "tailors/product/output_counts.h"
#include "tailors/product/spills/tiled_product.h"
#include "tailors/simulator/values.h"

namespace tailors::internal::compat {

// Release 0.1.0 had one dataflow, whose counting, model and simulator were free functions.

class OutputCounter {
 public:
  explicit OutputCounter(const Workload& workload) : counter_(workload) {}

  Count multiplies() const { return counter_.multiplies(); }
  Estimate Nonzeros(const CountOptions& options) const { return counter_.Nonzeros(options); }
  Estimate Spilled(const TiledProduct& tiled, const CountOptions& options) const;

 private:
  internal::OutputCounter counter_;
};

Count RowPairs(const OperandTrace& a, const OperandTrace& b);
absl::StatusOr<inner::Intersections> TraceIntersections(const Workload& workload,
                                                        const OperandTrace& a,
                                                        const OperandTrace& b, Count budget,
                                                        uint64_t seed);

Traffic CountTraffic(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Architecture& architecture);
Timing CountCycles(const WorkloadFacts& workload, const TilingTrace& trace, const Traffic& traffic,
                   const Architecture& architecture);
inner::Steps StepsOf(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Architecture& architecture);
ActionCounts CountActions(const WorkloadFacts& workload, const Traffic& traffic, inner::Steps steps,
                          Accounting accounting);
absl::StatusOr<Evaluation> Evaluate(const WorkloadFacts& workload, const TilingTrace& trace,
                                    const Architecture& architecture);
std::vector<std::string> CaveatsOf(const WorkloadFacts& workload, const TilingTrace& trace,
                                   const Architecture& architecture, double cycles);

using Score = std::pair<double, double>;
Score ScoreOf(const Evaluation& evaluation, Objective objective);
Tax TaxOfTracing(const TilingTrace& trace);

// Without a `tiling`, the tiles are runs of the buffers' sizes.
absl::StatusOr<Simulation> Simulate(const Operand& a, const Operand& b, Extents whole,
                                    const std::optional<Tiling>& tiling,
                                    const Architecture& architecture);

}  // namespace tailors::internal::compat

#endif  // TAILORS_COMPAT_MODEL_H_
