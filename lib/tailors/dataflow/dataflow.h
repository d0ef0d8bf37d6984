#ifndef TAILORS_DATAFLOW_DATAFLOW_H_
#define TAILORS_DATAFLOW_DATAFLOW_H_

#include <string>
#include <vector>

#include "tailors/config/settings.h"
#include "tailors/model/timing.h"
#include "tailors/product/output_counts.h"
#include "tailors/simulator/values.h"
#include "tailors/trace/trace.h"

namespace tailors::internal {

enum class Side { kA, kB };

// The operand whose tile stays in each buffer while the other's move past it.
struct Stationary {
  Side glb;
  Side pe;
};

// Which machines a trace must serve.
enum class Coverage {
  kThisMachine,
  kAnyBuffers,  // And either intersection, if the trace has the steps of skip-ahead.
};

// The parts of a ScheduleTrace that are to be counted.
struct ScheduleNeeds {
  std::vector<GangKind> samples;
  bool open_outputs = false;

  friend auto operator<=>(const ScheduleNeeds&, const ScheduleNeeds&) = default;
};

// The work above which gangs, and the skip-ahead steps of their blocks, are sampled.
struct GangBudget {
  Count blocks = kUsualScheduleBudget;
  Count row_pairs = 1;
  uint64_t seed = 1;

  friend auto operator<=>(const GangBudget&, const GangBudget&) = default;
};

// One loop nest: the order in which it sizes tiles, what it counts from the matrix, the traffic and
// time that follow from a trace, and a simulated twin that checks them. Nothing outside a
// dataflow's folder knows the order of its loops.
//
// Methods are pure, and are called from several threads. They take every kind of tile that
// tiling/layout.h has, so that variants side by side are under the same rules.
class Dataflow {
 public:
  virtual ~Dataflow() = default;

  virtual Stationary stationary() const = 0;

  // Sizes both operands at both levels with one tiler.
  virtual Tiling ChooseTiling(const Tiler& tiler, const Workload& workload,
                              const Capacities& capacities, const TilerOptions& options,
                              Tax& tax) const = 0;

  // Counting, which sees the matrix and the tiles.

  virtual Estimate CountSpills(const OutputCounter& counter, const TilingTrace& tiles,
                               const CountOptions& options) const = 0;

  // The work of skip-ahead intersection. Above `budget` row pairs it is estimated from a sample.
  virtual absl::StatusOr<Intersections> CountIntersections(const Workload& workload,
                                                           const TilingTrace& tiles, Count budget,
                                                           uint64_t seed) const = 0;

  // Totals that cannot be above that work, for a search that has no time to count it.
  virtual Intersections LeastIntersections(const OutputCounter& counter,
                                           const TilingTrace& tiles) const = 0;

  // What its schedule needs beyond those, and how that is counted.
  virtual ScheduleNeeds NeedsOf(const TilingTrace& tiles, const Architecture& architecture,
                                Coverage coverage) const = 0;
  virtual GangSample SampleGangs(const OutputCounter& counter, const TilingTrace& tiles,
                                 const GangKind& kind, const GangBudget& budget) const = 0;
  virtual OpenOutputs CountOpenOutputs(const OutputCounter& counter, const TilingTrace& tiles,
                                       const CountOptions& options) const = 0;

  // Replay, which sees the trace alone.

  virtual Traffic CountTraffic(const WorkloadFacts& workload, const TilingTrace& trace,
                               const Architecture& architecture) const = 0;
  virtual PeWork CountPeWork(const WorkloadFacts& workload, const TilingTrace& trace,
                             const Architecture& architecture) const = 0;
  virtual Timing CountCycles(const WorkloadFacts& workload, const TilingTrace& trace,
                             const Traffic& traffic, const Architecture& architecture) const = 0;

  // The pairs of nonempty rows that the PEs would have to intersect.
  virtual Count RowPairs(const TilingTrace& trace) const = 0;

  // The names of the assumptions that the tiling strains, so that no hardware might match it.
  virtual std::vector<std::string> Caveats(const WorkloadFacts& workload, const TilingTrace& trace,
                                           const Architecture& architecture,
                                           double cycles) const = 0;

  // Walks the nest one nonzero at a time through simulated buffers. It shares no counting with the
  // methods above.
  virtual absl::StatusOr<Simulation> Simulate(const Operand& a, const Operand& b, Extents whole,
                                              const Layout& layout,
                                              const Architecture& architecture) const = 0;

  // Runs the machine in time, by events and without values. It shares no formula for time with the
  // methods above.
  virtual absl::StatusOr<TimedRun> SimulateInTime(const Operand& a, const Operand& b, Extents whole,
                                                  const Layout& layout,
                                                  const Architecture& architecture) const = 0;
};

// The dataflow of a machine. This is the one place that names a dataflow's folder.
const Dataflow& DataflowOf(const Architecture& architecture);

}  // namespace tailors::internal

#endif  // TAILORS_DATAFLOW_DATAFLOW_H_
