#ifndef TAILORS_DATAFLOW_OUTER_MERGE_TIMER_H_
#define TAILORS_DATAFLOW_OUTER_MERGE_TIMER_H_

#include <span>

#include "tailors/dataflow/gathering/row_timer.h"

namespace tailors::internal::outer {

// Times the phase that only merges, on its part of the machine. Every nonzero that its `rows`
// gather comes from DRAM. `load` must be complete except for its `rows` and `missed`.
TimedRows TimeMerging(std::span<const StreamedRow> rows, RowLoad load, const Architecture& machine);

}  // namespace tailors::internal::outer

#endif  // TAILORS_DATAFLOW_OUTER_MERGE_TIMER_H_
