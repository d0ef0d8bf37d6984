#ifndef TAILORS_DATAFLOW_INNER_INTERSECTIONS_GROWN_STEPS_H_
#define TAILORS_DATAFLOW_INNER_INTERSECTIONS_GROWN_STEPS_H_

#include "tailors/dataflow/inner/intersections/tile_pairs.h"

namespace tailors::internal::inner {

// The steps of skip-ahead over grown tiles and a sparse B, in all.
Count GrownSteps(const Workload& workload, const OperandTrace& a, const OperandTrace& b,
                 StepSample sample);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_INTERSECTIONS_GROWN_STEPS_H_
