#ifndef TAILORS_DATAFLOW_ROW_WISE_ROW_TIMER_H_
#define TAILORS_DATAFLOW_ROW_WISE_ROW_TIMER_H_

#include "tailors/dataflow/row_wise/stay_load.h"
#include "tailors/model/timeline.h"

namespace tailors::internal::row_wise {

struct TimedRows {
  Timeline timeline;   // It has ended, and has yet to be stretched for the outputs.
  double compute = 0;  // When the last row would end if transfers took no time.
  double slack = 0;    // For Timeline::Stretch().
};

// Follows the rows of one stay through the machine.
TimedRows TimeRows(const StayLoad& load, const Architecture& machine);

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_ROW_TIMER_H_
