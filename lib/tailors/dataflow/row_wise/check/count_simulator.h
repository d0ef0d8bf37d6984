#ifndef TAILORS_DATAFLOW_ROW_WISE_CHECK_COUNT_SIMULATOR_H_
#define TAILORS_DATAFLOW_ROW_WISE_CHECK_COUNT_SIMULATOR_H_

#include "tailors/config/architecture.h"
#include "tailors/simulator/values.h"

namespace tailors::internal::row_wise {

// The row-wise count simulator: walks the loops a nonzero at a time, reading B through a simulated
// Tailor, buffet or cache, and multiplies the values. Only K1 and N1 of `tile` are used.
absl::StatusOr<Simulation> SimulateCounts(const Operand& a, const Operand& b, Extents whole,
                                          Extents tile, const Architecture& machine);

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_CHECK_COUNT_SIMULATOR_H_
