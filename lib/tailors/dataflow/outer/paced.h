// The pace that small buffers set. By Little's law, if a buffer has room for n items and each stays
// for a time t, at most one item passes in each t / n (Little, 1961). All times are in cycles.
#ifndef TAILORS_DATAFLOW_OUTER_PACED_H_
#define TAILORS_DATAFLOW_OUTER_PACED_H_

#include "tailors/model/reuse.h"

namespace tailors::internal::outer {

// The time that `count` things take to pass through `room`, if each stays for `cycles`. The whole
// phase has `all` things, of which the first `room` do not wait.
inline double Paced(double count, double cycles, double room, double all) {
  return count * cycles / room * Ratio(std::max(0.0, all - room), all);
}

// The same for nonzeros from DRAM in the window of `buffer`, which are asked for in so many
// `requests`.
inline double PacedBy(const BufferSpec& buffer, double nonzeros, double bytes, double requests,
                      double all, const Architecture& machine) {
  if (nonzeros == 0) return 0;
  const double at_once =
      std::clamp(nonzeros / std::max(1.0, requests), 1.0, static_cast<double>(buffer.GlbRefill()));
  const double transfer = bytes * at_once / nonzeros *
                          (1 / machine.dram_bytes_per_cycle + 1 / machine.glb_bytes_per_cycle);
  // On average, half of a request's room lies free because the next request does not fit in it.
  const double room = static_cast<double>(buffer.Window()) - (at_once - 1) / 2;
  return Paced(nonzeros, machine.dram_latency_cycles + transfer, room, all);
}

}  // namespace tailors::internal::outer

#endif  // TAILORS_DATAFLOW_OUTER_PACED_H_
