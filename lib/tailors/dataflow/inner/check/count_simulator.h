#ifndef TAILORS_DATAFLOW_INNER_CHECK_COUNT_SIMULATOR_H_
#define TAILORS_DATAFLOW_INNER_CHECK_COUNT_SIMULATOR_H_

#include "tailors/config/architecture.h"
#include "tailors/simulator/values.h"
#include "tailors/tiling/layout.h"

namespace tailors::internal::inner {

// The count simulator. It walks the loop nest one nonzero at a time. Each operand passes from DRAM
// through its GLB buffer and then through its PE buffer, and the product is computed from the
// values that the PE buffers deliver.
absl::StatusOr<Simulation> SimulateCounts(const Operand& a, const Operand& b, Extents whole,
                                          const Layout& layout, const Architecture& architecture);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_CHECK_COUNT_SIMULATOR_H_
