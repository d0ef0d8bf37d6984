#ifndef TAILORS_DATAFLOW_ROW_WISE_CHECK_TIME_SIMULATOR_H_
#define TAILORS_DATAFLOW_ROW_WISE_CHECK_TIME_SIMULATOR_H_

#include "tailors/config/architecture.h"
#include "tailors/simulator/values.h"

namespace tailors::internal::row_wise {

// The row-wise time simulator: runs the machine of rules.h by events. Only K1 and N1 of `tile` are
// used.
absl::StatusOr<TimedRun> SimulateTime(const Operand& a, const Operand& b, Extents whole,
                                      Extents tile, const Architecture& machine);

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_CHECK_TIME_SIMULATOR_H_
