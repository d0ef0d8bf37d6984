#ifndef TAILORS_DATAFLOW_GATHERING_ROW_TIMER_H_
#define TAILORS_DATAFLOW_GATHERING_ROW_TIMER_H_

#include "tailors/config/architecture.h"
#include "tailors/dataflow/gathering/row_load.h"
#include "tailors/model/timeline.h"

namespace tailors::internal {

struct TimedRows {
  Timeline timeline;   // End() has been called on it, but not Stretch().
  double compute = 0;  // When the last row would end if transfers took no time.
  double slack = 0;    // For Timeline::Stretch().
};

// Follows the rows of one stream through the machine.
TimedRows TimeRows(const RowLoad& load, const Architecture& machine);

}  // namespace tailors::internal

#endif  // TAILORS_DATAFLOW_GATHERING_ROW_TIMER_H_
