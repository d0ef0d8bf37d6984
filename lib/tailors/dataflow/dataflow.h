#ifndef TAILORS_DATAFLOW_DATAFLOW_H_
#define TAILORS_DATAFLOW_DATAFLOW_H_

#include <string>
#include <vector>

#include "tailors/config/choices.h"
#include "tailors/config/settings.h"
#include "tailors/dataflow/count_request.h"
#include "tailors/dataflow/sizing_order.h"
#include "tailors/model/lower_bound.h"
#include "tailors/model/timing.h"
#include "tailors/simulator/values.h"
#include "tailors/trace/counts_format.h"

namespace tailors::internal {

// A rough estimate of what Dataflow::SimulateTime() will cost, so that `verify` can refuse a job
// that is too large before starting it.
struct SimulatorCost {
  double events = 0;
  bool holds_outputs = false;  // Whether the time simulator keeps all of Z in memory.
  Count partial_outputs = 0;   // The most that either simulator keeps in memory beside Z.
};

// The interface of a dataflow, which is one loop nest. A dataflow says which tiles it can run, what
// it counts from the matrix and how a trace file stores those counts, and what traffic and time
// follow from them. It also has a count simulator and a time simulator to check those figures.
// Nothing outside a dataflow's folder knows the order of its loops, or the type of its counts.
// tests/dataflow/no_reuse.h is a small but complete example.
//
// Methods have no side effects, and are called from several threads. They must handle every layout
// that Admit() returns, so that variants which are compared are all charged by the same rules.
class Dataflow : public CountsFormat {
 public:
  explicit Dataflow(DataflowTraits traits, Stationary stationary = {})
      : traits_(std::move(traits)), stationary_(stationary) {}

  const std::string& name() const { return traits_.name; }
  const DataflowTraits& traits() const { return traits_; }
  Stationary stationary() const { return stationary_; }

  // Tiling.

  // The machine's four buffers, as this dataflow uses them.
  virtual Buffers BuffersOn(const Architecture& architecture) const {
    return Buffers(architecture);
  }

  // Sizes both operands at both levels with one tiler; by default in the order of sizing_order.h.
  virtual Tiling ChooseTiling(const Tiler& tiler, const Workload& workload, const Room& room,
                              const TilerOptions& options, Tax& tax) const;

  // Adapts `layout` to this dataflow, or fails with the reason why the dataflow cannot run such
  // tiles. By default any grid of tiles is taken unchanged, and runs and DRT's tiles are refused.
  virtual absl::StatusOr<Layout> Admit(const Layout& layout, Extents whole, bool dense_b) const;

  // Counting, which sees the matrix and the tiles.

  // Counts whatever this dataflow needs from the matrix beyond the tiles. The methods below find
  // the answer in TilingTrace::counts.
  virtual absl::StatusOr<SharedCounts> CountFromMatrix(const CountRequest& request) const = 0;

  // Adds the counts whose size depends on the rest of the result, as that of a sample of the
  // schedule does. `request.tiles` has its spills, and the answer of CountFromMatrix(). The cycles
  // must then be within `request.plan.accuracy`.
  virtual absl::StatusOr<SharedCounts> RefineCounts(const CountRequest& request,
                                                    const WorkloadFacts& /*workload*/) const {
    return request.tiles.counts;
  }

  // The partial outputs that go to DRAM and come back. By default the tiles are on a grid, and
  // spill by the rule of product/spills/. Of the plan, only `outputs` is given.
  virtual Estimate CountSpills(const CountRequest& request) const;

  // Replay, which sees the trace alone.

  // Fails unless the trace holds what the methods below need for this machine. `trace.counts` may
  // be null here.
  virtual absl::Status CheckTrace(const TilingTrace& trace,
                                  const Architecture& architecture) const = 0;

  // The machine with the `restraint` that its sequencer chooses for these tiles. That is the
  // machine which all the methods below are given, the simulators too. Here and in counting, it has
  // been through LoadedWith() (loaded.h).
  virtual Architecture Sequenced(const WorkloadFacts& /*workload*/, const TilingTrace& /*trace*/,
                                 const Architecture& architecture) const {
    return architecture;
  }

  // The lower bound. By default, each nonzero that takes part in a multiply is read once, and Z is
  // written once.
  virtual LowerBound Bound(const WorkloadFacts& workload, const TilingTrace& trace,
                           const Architecture& architecture) const;

  // The fetches at both levels, and the bytes of Z. Partial outputs that do not fit in
  // Architecture::OutputCapacity() go in Traffic::overflowed.
  virtual Traffic CountTraffic(const WorkloadFacts& workload, const TilingTrace& trace,
                               const Architecture& architecture) const = 0;

  virtual PeWork CountPeWork(const WorkloadFacts& workload, const TilingTrace& /*trace*/,
                             const Architecture& /*architecture*/) const {
    return OneStepPerMultiply(workload.multiplies);
  }

  virtual Timing CountCycles(const WorkloadFacts& workload, const TilingTrace& trace,
                             const Traffic& traffic, const Architecture& architecture) const = 0;

  // The names of the result's caveats. A caveat says that this tiling strains an assumption of the
  // model, so that real hardware might not reach the result.
  virtual std::vector<std::string> Caveats(const WorkloadFacts& /*workload*/,
                                           const TilingTrace& /*trace*/,
                                           const Architecture& /*architecture*/,
                                           double /*cycles*/) const {
    return {};
  }

  // Checking, by simulators that share no counting and no formula with the methods above.

  // The count simulator: walks the loops one nonzero at a time through simulated buffers, and
  // multiplies the values. Both operands are given as rows by K, so `b` is B transposed.
  virtual absl::StatusOr<Simulation> SimulateCounts(const Operand& a, const Operand& b,
                                                    Extents whole, const Layout& layout,
                                                    const Architecture& architecture) const = 0;

  // The time simulator: runs the machine by events, to find its cycles.
  virtual absl::StatusOr<TimedRun> SimulateTime(const Operand& a, const Operand& b, Extents whole,
                                                const Layout& layout,
                                                const Architecture& architecture) const = 0;

  virtual SimulatorCost CostOfSimulatingTime(const TilingTrace& trace, const Traffic& traffic,
                                             const Architecture& architecture) const = 0;

 private:
  DataflowTraits traits_;
  Stationary stationary_;
};

// These three are defined in registry.cc, the one file that knows the dataflows' folders.

// The dataflow of a machine.
const Dataflow& DataflowOf(const Architecture& architecture);

// The dataflow that runs `tiles` on the machine. It differs from the machine's only for tiles grown
// under drt.charges=published, since the simulator of DRT's authors has loops of its own.
const Dataflow& DataflowOf(const Architecture& architecture, const TilingTrace& tiles);

// The buffer room that DRT's tiles may grow to fill on this machine.
Growth GrowthOn(const Architecture& architecture);

}  // namespace tailors::internal

#endif  // TAILORS_DATAFLOW_DATAFLOW_H_
