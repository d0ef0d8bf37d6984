#ifndef TAILORS_DATAFLOW_DATAFLOW_H_
#define TAILORS_DATAFLOW_DATAFLOW_H_

#include <string>
#include <vector>

#include "tailors/config/choices.h"
#include "tailors/config/settings.h"
#include "tailors/dataflow/count_request.h"
#include "tailors/model/lower_bound.h"
#include "tailors/model/timing.h"
#include "tailors/simulator/values.h"
#include "tailors/trace/counts_format.h"

namespace tailors::internal {

// The operand whose tile stays in each buffer while the other's move past it.
struct Stationary {
  Side glb = Side::kB;
  Side pe = Side::kA;
  bool others_stream = false;  // The other operand has no tiles in that buffer.
};

// Roughly what Dataflow::SimulateTime() will take, so that `verify` can refuse a job at once.
struct SimulatorCost {
  double events = 0;
  bool holds_outputs = false;  // Whether it keeps all of Z in memory.
};

// One loop nest: the tiles that it can run, what it counts from the matrix and how that is stored,
// the traffic and time that follow, and two simulators that check them. Nothing outside a
// dataflow's folder knows the order of its loops, or the type of its counts.
// tests/dataflow/no_reuse.h is a small whole example.
//
// Methods are pure, and are called from several threads. They take every layout that Admit() gives,
// so that variants side by side are under the same rules.
class Dataflow : public CountsFormat {
 public:
  explicit Dataflow(DataflowTraits traits, Stationary stationary = {})
      : traits_(std::move(traits)), stationary_(stationary) {}

  const std::string& name() const { return traits_.name; }
  const DataflowTraits& traits() const { return traits_; }
  Stationary stationary() const { return stationary_; }

  // Tiling.

  virtual Buffers BuffersOn(const Architecture& architecture) const {
    return Buffers(architecture);
  }

  // Sizes both operands at both levels with one tiler; by default in the order of sizing_order.h.
  virtual Tiling ChooseTiling(const Tiler& tiler, const Workload& workload,
                              const Capacities& capacities, const TilerOptions& options,
                              Tax& tax) const;

  // The tiles that it makes of `layout`, or why it cannot run them. By default it takes any grid as
  // it is, and no other kind of tile.
  virtual absl::StatusOr<Layout> Admit(const Layout& layout, Extents whole, bool dense_b) const;

  // Counting, which sees the matrix and the tiles.

  // Its own counts, which the methods below find in TilingTrace::counts.
  virtual absl::StatusOr<SharedCounts> CountFromMatrix(const CountRequest& request) const = 0;

  // The partial outputs that go to DRAM and come back. By default the tiles are on a grid, and
  // spill by the rule of product/spills/.
  virtual Estimate CountSpills(const OutputCounter& counter, const TilingTrace& tiles,
                               const CountOptions& options) const;

  // Replay, which sees the trace alone.

  // Whether the trace holds what the methods below need for this machine. Its counts may be null.
  virtual absl::Status CheckTrace(const TilingTrace& trace,
                                  const Architecture& architecture) const = 0;

  // By default, each nonzero that takes part in a multiply is read once, and Z is written once.
  virtual LowerBound Bound(const WorkloadFacts& workload, const TilingTrace& trace,
                           const Architecture& architecture) const;

  virtual Traffic CountTraffic(const WorkloadFacts& workload, const TilingTrace& trace,
                               const Architecture& architecture) const = 0;

  virtual PeWork CountPeWork(const WorkloadFacts& workload, const TilingTrace& /*trace*/,
                             const Architecture& /*architecture*/) const {
    return OneStepPerMultiply(workload.multiplies);
  }

  virtual Timing CountCycles(const WorkloadFacts& workload, const TilingTrace& trace,
                             const Traffic& traffic, const Architecture& architecture) const = 0;

  // The names of the assumptions that the tiling strains, so that no hardware might match it.
  virtual std::vector<std::string> Caveats(const WorkloadFacts& /*workload*/,
                                           const TilingTrace& /*trace*/,
                                           const Architecture& /*architecture*/,
                                           double /*cycles*/) const {
    return {};
  }

  // Checking, by simulators that share no counting and no formula with the methods above.

  // Walks the nest one nonzero at a time through simulated buffers, and multiplies the values.
  virtual absl::StatusOr<Simulation> SimulateCounts(const Operand& a, const Operand& b,
                                                    Extents whole, const Layout& layout,
                                                    const Architecture& architecture) const = 0;

  // Runs the machine in time, by events and without values.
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

// The one that runs these tiles on it. DRT's published simulator has loops of its own.
const Dataflow& DataflowOf(const Architecture& architecture, const TilingTrace& tiles);

// The room that grown tiles have on this machine.
Growth GrowthOn(const Architecture& architecture);

}  // namespace tailors::internal

#endif  // TAILORS_DATAFLOW_DATAFLOW_H_
