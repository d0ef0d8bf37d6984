#include "tailors/model/lower_bound.h"

#include "tailors/config/storage.h"

namespace tailors::internal {

LowerBound BoundOf(const WorkloadFacts& workload, Count effectual_rows, double z_bytes,
                   const Architecture& architecture) {
  // The counts are of both operands together, so they are priced as the cheaper one.
  const StorageFormats storage = StorageOf(architecture);
  const double operand_bytes = std::min(storage.a.Of(workload.effectual_nonzeros, effectual_rows),
                                        storage.b.Of(workload.effectual_nonzeros, effectual_rows));
  const bool full = architecture.accounting == Accounting::kFull;
  const double dram_bytes = operand_bytes + (full ? z_bytes : 0);
  return {dram_bytes, std::max(dram_bytes / architecture.dram_bytes_per_cycle,
                               full ? Ratio(workload.multiplies, architecture.pes) : 0)};
}

}  // namespace tailors::internal
