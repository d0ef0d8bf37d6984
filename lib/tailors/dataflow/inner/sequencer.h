#ifndef TAILORS_DATAFLOW_INNER_SEQUENCER_H_
#define TAILORS_DATAFLOW_INNER_SEQUENCER_H_

#include "tailors/config/architecture.h"
#include "tailors/trace/trace.h"

namespace tailors::internal::inner {

// The machine with the restraint that its sequencer chooses for these tiles. More PEs keep more
// partial outputs open, so using all of them as widely as possible can be slower than holding back.
Architecture Sequenced(const WorkloadFacts& workload, const TilingTrace& trace,
                       const Architecture& architecture);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_SEQUENCER_H_
