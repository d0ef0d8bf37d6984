#ifndef TAILORS_MODEL_TRAFFIC_H_
#define TAILORS_MODEL_TRAFFIC_H_

#include "tailors/model/reuse.h"
#include "tailors/product/estimate.h"

namespace tailors::internal {

enum class Side { kA, kB };

struct Traffic {
  Fetches dram_a;  // Read from DRAM.
  Fetches dram_b;
  Fetches glb_a;  // Taken by the PEs from the GLB.
  Fetches glb_b;
  double glb_read_bytes = 0;  // Less than the PEs take, with multicast.
  double spilled_bytes = 0;
  double z_bytes = 0;
  Estimate overflowed{};  // Partial outputs that spill for want of room; `spilled_bytes` has them.
  // Of the partial outputs that pass through the GLB and a PE's buffer, to be merged again. They
  // are not in `glb_read_bytes`.
  double merged_bytes = 0;
  // The parts of `dram_b.bytes` and of `spilled_bytes` that only fill up bursts (model/bursts.h).
  // They are read from DRAM, and go no further.
  double padding_of_b = 0;
  double padding_of_spills = 0;

  double dram_operand_bytes() const { return dram_a.bytes + dram_b.bytes; }
  double dram_bytes() const { return dram_operand_bytes() + spilled_bytes + z_bytes; }

  // The DRAM bytes that take time and energy under `accounting`.
  double CountedDramBytes(Accounting accounting) const {
    return accounting == Accounting::kFull ? dram_bytes() : dram_operand_bytes();
  }
};

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_TRAFFIC_H_
