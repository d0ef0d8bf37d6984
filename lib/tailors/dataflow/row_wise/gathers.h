#ifndef TAILORS_DATAFLOW_ROW_WISE_GATHERS_H_
#define TAILORS_DATAFLOW_ROW_WISE_GATHERS_H_

#include "tailors/dataflow/row_wise/counts.h"
#include "tailors/matrix/workload.h"

namespace tailors::internal::row_wise {

Gathers CountGathers(const Workload& workload, const TilingTrace& tiles, bool with_reuses);

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_GATHERS_H_
