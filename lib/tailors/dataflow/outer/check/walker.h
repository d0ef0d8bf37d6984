#ifndef TAILORS_DATAFLOW_OUTER_CHECK_WALKER_H_
#define TAILORS_DATAFLOW_OUTER_CHECK_WALKER_H_

#include "tailors/dataflow/outer/rules.h"
#include "tailors/simulator/values.h"

namespace tailors::internal::outer {

// What a phase does for one row of A, or under PhaseKind::kMultiply for one nonzero of it.
struct WalkedRow {
  struct Input {
    bool is_partial = false;  // A partial row from DRAM; or else the row of B for a nonzero of A.
    Count nonzeros = 0;
    Count missed = 0;  // Those of them that come from DRAM.
  };

  std::vector<Input> inputs;
  Count outputs = 0;
};

// WalkPhases() calls this with each phase and each row. The time simulator is built on it.
class PhaseWatcher {
 public:
  virtual ~PhaseWatcher() = default;

  // `loaded` is how many nonzeros of B are fetched before the first phase.
  virtual void Begin(Count /*loaded*/) {}
  virtual void BeginPhase(PhaseKind /*kind*/, bool /*writes_z*/) {}
  virtual void Add(const WalkedRow& /*row*/) {}
  virtual absl::Status EndPhase() { return absl::OkStatus(); }
};

// The count simulator: walks the phases a nonzero at a time, reading B through a simulated buffer,
// and multiplies the values. Every partial output is kept until it is merged.
absl::StatusOr<Simulation> WalkPhases(const Operand& a, const Operand& b, Extents whole,
                                      const Architecture& machine, PhaseWatcher& watcher);

}  // namespace tailors::internal::outer

#endif  // TAILORS_DATAFLOW_OUTER_CHECK_WALKER_H_
