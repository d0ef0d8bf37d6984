#ifndef TAILORS_DATAFLOW_DRT_CHECK_COUNT_AND_TIME_SIMULATOR_H_
#define TAILORS_DATAFLOW_DRT_CHECK_COUNT_AND_TIME_SIMULATOR_H_

#include "tailors/config/architecture.h"
#include "tailors/simulator/values.h"
#include "tailors/tiling/layout.h"

namespace tailors::internal::drt {

// Multiplies micro tile by micro tile through a log with values, by events. It shares no counting
// with the model. The counts of the two answers are the same.
struct SimulatedDrt {
  Simulation walk;
  TimedRun timed;
};
SimulatedDrt SimulateCountsAndTime(const Operand& a, const Operand& b, Extents whole,
                                   const Growth& growth, const Architecture& machine);

}  // namespace tailors::internal::drt

#endif  // TAILORS_DATAFLOW_DRT_CHECK_COUNT_AND_TIME_SIMULATOR_H_
