#ifndef TAILORS_DATAFLOW_OUTER_PHASES_H_
#define TAILORS_DATAFLOW_OUTER_PHASES_H_

#include "tailors/dataflow/outer/counts.h"
#include "tailors/product/output_counts.h"

namespace tailors::internal::outer {

struct CountedPhases {
  bool sampled() const { return spilled.sampled; }

  Phases phases;
  Estimate spilled;
};

// Lists the phases for `merge.ways` = `ways`. All counts are exact, except that the partial outputs
// may be sampled.
CountedPhases CountPhases(const OutputCounter& counter, Count ways, const CountOptions& options);

}  // namespace tailors::internal::outer

#endif  // TAILORS_DATAFLOW_OUTER_PHASES_H_
