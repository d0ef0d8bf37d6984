#ifndef TAILORS_DATAFLOW_DRT_CHECK_COUNT_AND_TIME_SIMULATOR_H_
#define TAILORS_DATAFLOW_DRT_CHECK_COUNT_AND_TIME_SIMULATOR_H_

#include "tailors/config/architecture.h"
#include "tailors/simulator/values.h"
#include "tailors/tiling/layout.h"

namespace tailors::internal::drt {

// The answers of the count simulator (`walk`) and the time simulator (`timed`). For published DRT
// one simulation gives both, so their counts are the same.
struct SimulatedDrt {
  Simulation walk;
  TimedRun timed;
};
// Runs the rules of published_drt.h by events, multiplying the values of the micro tiles and
// summing them in a log. It shares no counting with the model.
SimulatedDrt SimulateCountsAndTime(const Operand& a, const Operand& b, Extents whole,
                                   const Growth& growth, const Architecture& machine);

}  // namespace tailors::internal::drt

#endif  // TAILORS_DATAFLOW_DRT_CHECK_COUNT_AND_TIME_SIMULATOR_H_
