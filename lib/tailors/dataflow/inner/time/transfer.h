#ifndef TAILORS_DATAFLOW_INNER_TIME_TRANSFER_H_
#define TAILORS_DATAFLOW_INNER_TIME_TRANSFER_H_

#include "tailors/config/architecture.h"

// The time that nonzeros take to reach one PE, in cycles.
namespace tailors::internal::inner {

// What it takes to bring some nonzeros to a PE.
struct Transfer {
  Transfer operator*(double share) const {
    return {nonzeros * share, bumped * share, glb * share,
            dram * share,     paced * share,  rounds * share};
  }

  double nonzeros = 0;
  double bumped = 0;  // Those of them that the GLB does not hold, which come from DRAM.
  double glb = 0;     // The time for which they take up the GLB's port.
  double dram = 0;    // The time for which they take up DRAM.
  double paced = 0;   // `dram`, or more if the GLB's FIFO region is too small to hide latency.
  double rounds = 0;  // How many times they fill that region.
};

// The mean latency of the transfer's nonzeros.
inline double MeanLatency(const Transfer& transfer, const Architecture& architecture) {
  return architecture.glb_latency_cycles +
         architecture.dram_latency_cycles * Ratio(transfer.bumped, transfer.nonzeros);
}

// The time that a PE needs for `on_head` steps on resident nonzeros, and then `on_tail` steps on a
// tail that streams through `window` nonzeros of its buffer. No other PE competes for the
// transfers.
double TimeWithTail(double on_head, double on_tail, const Transfer& tail, double window,
                    const Architecture& architecture);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_TIME_TRANSFER_H_
