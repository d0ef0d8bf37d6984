#ifndef TAILORS_MODEL_TRAFFIC_H_
#define TAILORS_MODEL_TRAFFIC_H_

#include "tailors/model/reuse.h"
#include "tailors/trace/trace.h"

namespace tailors::internal {

inline constexpr Count kOutputBytes = 16;
inline constexpr Count kSpillBytes = 2 * kOutputBytes;  // Written out and read back.

struct Traffic {
  Fetches dram_a;  // Read from DRAM.
  Fetches dram_b;
  Fetches glb_a;  // Taken by the PEs from the GLB.
  Fetches glb_b;
  double glb_read_bytes = 0;  // Less than the PEs take, with multicast.
  double spilled_bytes = 0;
  double z_bytes = 0;

  double dram_operand_bytes() const { return dram_a.bytes + dram_b.bytes; }
  double dram_bytes() const { return dram_operand_bytes() + spilled_bytes + z_bytes; }
};

Traffic CountTraffic(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Architecture& architecture);

// The operand bytes that every tiling reads from DRAM.
double CompulsoryOperandBytes(const WorkloadFacts& workload);

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_TRAFFIC_H_
