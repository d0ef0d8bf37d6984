#ifndef TAILORS_DATAFLOW_DRT_PAIR_TIME_H_
#define TAILORS_DATAFLOW_DRT_PAIR_TIME_H_

#include "tailors/config/architecture.h"
#include "tailors/dataflow/drt/counts.h"
#include "tailors/model/timing.h"

namespace tailors::internal::drt {

// The bytes that a pair, or a part of one, reads from the GLB. With multicast, one read of B serves
// up to all the PEs, but each row of B's micro tiles that is needed is still read at least once.
double GlbBytesOf(const auto& counts, const Architecture& machine) {
  return static_cast<double>(counts.a_bytes) +
         std::max(static_cast<double>(counts.met_bytes),
                  Ratio(counts.received_bytes, machine.glb_multicast ? machine.pes : 1));
}

// The cycles of the whole run: those of each pair of tiles in turn, plus the transfers that DRAM
// makes between pairs.
ScheduledCycles SumOverLoggedPairs(const LogTrace& logs, const Traffic& traffic,
                                   const Architecture& machine);

}  // namespace tailors::internal::drt

#endif  // TAILORS_DATAFLOW_DRT_PAIR_TIME_H_
