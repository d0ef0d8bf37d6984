#ifndef TAILORS_DATAFLOW_INNER_INTERSECTIONS_GROWN_STEPS_H_
#define TAILORS_DATAFLOW_INNER_INTERSECTIONS_GROWN_STEPS_H_

#include "tailors/dataflow/inner/intersections/tile_pairs.h"

namespace tailors::internal::inner {

// The total steps of skip-ahead intersection, for DRT's grown tiles and a sparse B.
Count GrownSteps(const Workload& workload, const OperandTrace& a, const OperandTrace& b,
                 StepSample sample);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_INTERSECTIONS_GROWN_STEPS_H_
