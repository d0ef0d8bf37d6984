#ifndef TAILORS_DATAFLOW_ROW_WISE_STAY_LOAD_H_
#define TAILORS_DATAFLOW_ROW_WISE_STAY_LOAD_H_

#include "tailors/dataflow/gathering/row_load.h"
#include "tailors/dataflow/row_wise/counts.h"

namespace tailors::internal::row_wise {

// What a stay asks of one machine.
struct StayLoad : RowLoad {
  Count merged = 0;  // The partial outputs that its long rows merge again.
};

StayLoad LoadOf(const MeasuredStay& stay, const StayTraffic& moved, const Architecture& machine);

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_STAY_LOAD_H_
