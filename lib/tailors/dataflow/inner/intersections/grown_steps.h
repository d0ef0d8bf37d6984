#ifndef TAILORS_DATAFLOW_INNER_INTERSECTIONS_GROWN_STEPS_H_
#define TAILORS_DATAFLOW_INNER_INTERSECTIONS_GROWN_STEPS_H_

#include "tailors/dataflow/inner/intersections/step_tally.h"

namespace tailors::internal::inner {

// Adds up the steps of skip-ahead intersection, for DRT's grown tiles and a sparse B.
void AddGrownSteps(const Workload& workload, const OperandTrace& a, const OperandTrace& b,
                   StepTally& tally);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_INTERSECTIONS_GROWN_STEPS_H_
