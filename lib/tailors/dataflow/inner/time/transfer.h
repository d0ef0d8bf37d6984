#ifndef TAILORS_DATAFLOW_INNER_TIME_TRANSFER_H_
#define TAILORS_DATAFLOW_INNER_TIME_TRANSFER_H_

#include "tailors/config/architecture.h"

// The time that nonzeros take to reach one PE, in cycles.
namespace tailors::internal::inner {

// What it takes to bring some nonzeros to a PE.
struct Transfer {
  Transfer operator*(double share) const {
    return {nonzeros * share, bumped * share, glb * share, dram * share, paced * share};
  }

  double nonzeros = 0;
  double bumped = 0;  // Those of them that come from DRAM.
  double glb = 0;     // The time for which they take up the GLB's port, and DRAM.
  double dram = 0;
  double paced = 0;  // DRAM's time, or more if the GLB's FIFO region cannot cover its latency.
};

// The latency that its nonzeros see on average.
inline double MeanLatency(const Transfer& transfer, const Architecture& architecture) {
  return architecture.glb_latency_cycles +
         architecture.dram_latency_cycles * Ratio(transfer.bumped, transfer.nonzeros);
}

// A PE takes `on_head` steps on what it holds, and then `on_tail` on a tail that streams through a
// `window` of its buffer. No other PE is in its way.
double TimeWithTail(double on_head, double on_tail, const Transfer& tail, double window,
                    const Architecture& architecture);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_TIME_TRANSFER_H_
