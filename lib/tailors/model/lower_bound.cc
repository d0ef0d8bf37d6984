#include "tailors/model/lower_bound.h"

#include "tailors/config/storage.h"

namespace tailors::internal {

double BytesOfZ(const WorkloadFacts& workload, const Architecture& architecture) {
  return StorageOf(architecture)
      .z.OfZ(workload.output_nonzeros.value, workload.extents.m, workload.extents.n);
}

LowerBound BoundOf(const WorkloadFacts& workload, Count effectual_rows, double z_bytes,
                   const Architecture& architecture) {
  StorageFormats storage = StorageOf(architecture);
  storage.a.micro_bytes = storage.b.micro_bytes = 0;  // Only DRT's tiles pay for micro tiles.
  const auto bytes_if_a_has = [&](Count nonzeros, Count rows) {
    nonzeros = std::min(nonzeros, workload.effectual_nonzeros);
    rows = std::min(rows, effectual_rows);
    return storage.a.Of(nonzeros, rows) +
           storage.b.Of(workload.effectual_nonzeros - nonzeros, effectual_rows - rows);
  };
  // An older trace has only the sums over both operands. All their nonzeros and rows are then
  // priced as those of whichever operand is cheaper to store.
  const auto& of_a = workload.effectual_a;
  const double operand_bytes =
      of_a ? bytes_if_a_has(of_a->nonzeros, of_a->rows)
           : std::min(bytes_if_a_has(0, 0), bytes_if_a_has(kSaturated, kSaturated));
  const bool full = architecture.accounting == Accounting::kFull;
  const double dram_bytes = operand_bytes + (full ? z_bytes : 0);
  return {dram_bytes, std::max(dram_bytes / architecture.dram_bytes_per_cycle,
                               full ? Ratio(workload.multiplies, architecture.pes) : 0)};
}

}  // namespace tailors::internal
