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

// A tail that streams through `window` nonzeros of a PE's buffer. No other PE competes for its
// transfers.
class TailStream {
 public:
  TailStream(const Transfer& tail, double window, const Architecture& architecture);

  // The time that the PE needs for `on_head` steps on resident nonzeros, and then `on_tail` steps
  // on the tail.
  double TimeWith(double on_head, double on_tail) const;

 private:
  double halves_ = 1;
  double refills_ = 0;
  double rounds_ = 0;
  double trip_ = 0;       // Of one refill.
  double transfers_ = 0;  // The least time that the GLB's port and DRAM need for the whole tail.
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_TIME_TRANSFER_H_
