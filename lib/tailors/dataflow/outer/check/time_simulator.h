#ifndef TAILORS_DATAFLOW_OUTER_CHECK_TIME_SIMULATOR_H_
#define TAILORS_DATAFLOW_OUTER_CHECK_TIME_SIMULATOR_H_

#include "tailors/config/architecture.h"
#include "tailors/simulator/values.h"

namespace tailors::internal::outer {

// Runs the rules of outer/rules.h by events, from the nonzeros themselves.
absl::StatusOr<TimedRun> SimulateTime(const Operand& a, const Operand& b, Extents whole,
                                      const Architecture& machine);

}  // namespace tailors::internal::outer

#endif  // TAILORS_DATAFLOW_OUTER_CHECK_TIME_SIMULATOR_H_
