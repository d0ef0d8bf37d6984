#ifndef TAILORS_MODEL_LOWER_BOUND_H_
#define TAILORS_MODEL_LOWER_BOUND_H_

#include "tailors/config/architecture.h"
#include "tailors/trace/trace.h"

namespace tailors::internal {

// What no tiling of the workload can beat.
struct LowerBound {
  double dram_bytes = 0;
  double cycles = 0;
};

LowerBound BoundOf(const WorkloadFacts& workload, const Architecture& architecture);

// The same, for a dataflow that stores the operands and Z in these bytes.
LowerBound BoundOfBytes(const WorkloadFacts& workload, double operand_bytes, double z_bytes,
                        const Architecture& architecture);

// The operand bytes that every tiling reads from DRAM.
double CompulsoryOperandBytes(const WorkloadFacts& workload);

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_LOWER_BOUND_H_
