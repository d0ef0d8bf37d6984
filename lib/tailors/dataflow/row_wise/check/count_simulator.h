#ifndef TAILORS_DATAFLOW_ROW_WISE_CHECK_COUNT_SIMULATOR_H_
#define TAILORS_DATAFLOW_ROW_WISE_CHECK_COUNT_SIMULATOR_H_

#include "tailors/config/architecture.h"
#include "tailors/simulator/values.h"

namespace tailors::internal::row_wise {

// Walks the nest with values, through the state machine of B's buffer. `tile` has K1 and N1.
absl::StatusOr<Simulation> SimulateCounts(const Operand& a, const Operand& b, Extents whole,
                                          Extents tile, const Architecture& machine);

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_CHECK_COUNT_SIMULATOR_H_
