#include "tailors/model/lower_bound.h"

#include "tailors/model/bytes.h"

namespace tailors::internal {

double CompulsoryOperandBytes(const WorkloadFacts& workload) {
  return OperandBytes(workload.effectual_nonzeros, workload.effectual_rows);
}

LowerBound BoundOf(const WorkloadFacts& workload, const Architecture& architecture) {
  return BoundOfBytes(workload, CompulsoryOperandBytes(workload),
                      static_cast<double>(workload.output_nonzeros.value) * kOutputBytes,
                      architecture);
}

LowerBound BoundOfBytes(const WorkloadFacts& workload, double operand_bytes, double z_bytes,
                        const Architecture& architecture) {
  const bool full = architecture.accounting == Accounting::kFull;
  const double dram_bytes = operand_bytes + (full ? z_bytes : 0);
  return {dram_bytes, std::max(dram_bytes / architecture.dram_bytes_per_cycle,
                               full ? Ratio(workload.multiplies, architecture.pes) : 0)};
}

}  // namespace tailors::internal
