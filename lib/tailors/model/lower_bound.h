#ifndef TAILORS_MODEL_LOWER_BOUND_H_
#define TAILORS_MODEL_LOWER_BOUND_H_

#include "tailors/config/architecture.h"
#include "tailors/trace/trace.h"

namespace tailors::internal {

// The bytes of Z in DRAM, which are the same for every tiling.
double BytesOfZ(const WorkloadFacts& workload, const Architecture& architecture);

// What no tiling of the workload can beat.
struct LowerBound {
  double dram_bytes = 0;
  double cycles = 0;
};

// Every tiling reads the nonzeros that take part in a multiply, and the `effectual_rows` of both
// operands that hold them. It writes the `z_bytes` of Z.
LowerBound BoundOf(const WorkloadFacts& workload, Count effectual_rows, double z_bytes,
                   const Architecture& architecture);

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_LOWER_BOUND_H_
