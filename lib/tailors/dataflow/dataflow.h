#ifndef TAILORS_DATAFLOW_DATAFLOW_H_
#define TAILORS_DATAFLOW_DATAFLOW_H_

#include <string>
#include <vector>

#include "tailors/config/settings.h"
#include "tailors/model/lower_bound.h"
#include "tailors/model/timing.h"
#include "tailors/product/output_counts.h"
#include "tailors/simulator/values.h"
#include "tailors/trace/trace.h"

namespace tailors::internal {

// The operand whose tile stays in each buffer while the other's move past it.
struct Stationary {
  Side glb;
  Side pe;
  bool others_stream = false;  // The other operand has no tiles in that buffer.
};

// Which machines a trace must serve.
enum class Coverage {
  kResultOnly,  // This machine's result, and nothing else: the operands may be outlines.
  kThisMachine,
  kAnyBuffers,  // And either intersection, if the trace has the steps of skip-ahead.
};

// The parts of a ScheduleTrace that are to be counted.
struct ScheduleNeeds {
  std::vector<GangKind> samples;
  bool open_outputs = false;
  Count least_room = 0;  // For those of one row of blocks, on any machine that is served.
  bool gathers = false;
  bool reuses = false;     // Among the gathers.
  Count pes_of_stays = 0;  // 0: no stays.
  bool logs = false;
  bool tile_pairs = false;  // Among the intersections.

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
// Methods are pure, and are called from several threads. They take every layout that Admit() gives,
// so that variants side by side are under the same rules.
class Dataflow {
 public:
  virtual ~Dataflow() = default;

  virtual Stationary stationary() const = 0;
  virtual Buffers BuffersOn(const Architecture& architecture) const {
    return Buffers(architecture);
  }

  // Sizes both operands at both levels with one tiler.
  virtual Tiling ChooseTiling(const Tiler& tiler, const Workload& workload,
                              const Capacities& capacities, const TilerOptions& options,
                              Tax& tax) const = 0;

  // The tiles that it makes of `layout`, or why it cannot run them.
  virtual absl::StatusOr<Layout> Admit(const Layout& layout, Extents /*whole*/,
                                       bool /*dense_b*/) const {
    return layout;
  }

  // Whether an outline is enough for this machine, where none of the operand's tiles overbooks.
  virtual bool TakesOutlines(const Architecture& /*architecture*/) const { return false; }

  // Counting, which sees the matrix and the tiles.

  virtual Estimate CountSpills(const OutputCounter& counter, const TilingTrace& tiles,
                               const CountOptions& options) const = 0;

  // The work of skip-ahead intersection. Above `budget` row pairs it is estimated from a sample.
  virtual absl::StatusOr<Intersections> CountIntersections(const Workload& /*workload*/,
                                                           const TilingTrace& /*tiles*/,
                                                           bool /*with_pairs*/, Count /*budget*/,
                                                           uint64_t /*seed*/) const {
    return WrongCall("this dataflow has no skip-ahead intersection");
  }

  // Totals that cannot be above that work, for a search that has no time to count it.
  virtual Intersections LeastIntersections(const OutputCounter& /*counter*/,
                                           const TilingTrace& /*tiles*/) const {
    return {};
  }

  // What it needs beyond those. Of the five methods that count it, a dataflow has those that its
  // needs can call for.
  virtual ScheduleNeeds NeedsOf(const TilingTrace& tiles, const Architecture& architecture,
                                Coverage coverage) const = 0;
  virtual GangSample SampleGangs(const OutputCounter& /*counter*/, const TilingTrace& /*tiles*/,
                                 const GangKind& /*kind*/, const GangBudget& /*budget*/) const {
    return {};
  }
  virtual OpenOutputs CountOpenOutputs(const OutputCounter& /*counter*/,
                                       const TilingTrace& /*tiles*/,
                                       const CountOptions& /*options*/,
                                       Count /*least_room*/) const {
    return {};
  }
  virtual Gathers CountGathers(const Workload& /*workload*/, const TilingTrace& /*tiles*/,
                               bool /*with_reuses*/) const {
    return {};
  }
  virtual StaySample SampleStays(const OutputCounter& /*counter*/, const TilingTrace& /*tiles*/,
                                 const Gathers& /*gathers*/, Count /*pes*/,
                                 const GangBudget& /*budget*/) const {
    return {};
  }
  virtual LogTrace CountLogs(const OutputCounter& /*counter*/, const TilingTrace& /*tiles*/) const {
    return {};
  }

  // Replay, which sees the trace alone.

  // Whether the trace holds what the methods below need for this machine.
  virtual absl::Status CheckTrace(const TilingTrace& trace,
                                  const Architecture& architecture) const = 0;
  virtual LowerBound Bound(const WorkloadFacts& workload, const TilingTrace& trace,
                           const Architecture& architecture) const = 0;

  virtual Traffic CountTraffic(const WorkloadFacts& workload, const TilingTrace& trace,
                               const Architecture& architecture) const = 0;
  virtual PeWork CountPeWork(const WorkloadFacts& workload, const TilingTrace& trace,
                             const Architecture& architecture) const = 0;
  virtual Timing CountCycles(const WorkloadFacts& workload, const TilingTrace& trace,
                             const Traffic& traffic, const Architecture& architecture) const = 0;

  // The pairs of nonempty rows that the PEs would have to intersect.
  virtual Count RowPairs(const TilingTrace& /*trace*/) const { return 0; }

  // The names of the assumptions that the tiling strains, so that no hardware might match it.
  virtual std::vector<std::string> Caveats(const WorkloadFacts& workload, const TilingTrace& trace,
                                           const Architecture& architecture,
                                           double cycles) const = 0;

  // Walks the nest one nonzero at a time through simulated buffers. It shares no counting with the
  // methods above.
  virtual absl::StatusOr<Simulation> SimulateCounts(const Operand& a, const Operand& b,
                                                    Extents whole, const Layout& layout,
                                                    const Architecture& architecture) const = 0;

  // Runs the machine in time, by events and without values. It shares no formula for time with the
  // methods above.
  virtual absl::StatusOr<TimedRun> SimulateTime(const Operand& a, const Operand& b, Extents whole,
                                                const Layout& layout,
                                                const Architecture& architecture) const = 0;

  // Roughly how many events that takes.
  virtual double TimeSimulatorEvents(const TilingTrace& trace, const Traffic& traffic,
                                     const Architecture& architecture) const = 0;
};

// The dataflow of a machine. These two are the one place that chooses among the folders.
const Dataflow& DataflowOf(const Architecture& architecture);

// The one that runs these tiles on it. DRT's published simulator has loops of its own.
const Dataflow& DataflowOf(const Architecture& architecture, const TilingTrace& tiles);

// The room that grown tiles have on this machine.
Growth GrowthOn(const Architecture& architecture);

}  // namespace tailors::internal

#endif  // TAILORS_DATAFLOW_DATAFLOW_H_
