#include "tailors/dataflow/inner/inner_product.h"

#include <bit>

#include "tailors/dataflow/inner/caveats.h"
#include "tailors/dataflow/inner/check/count_simulator.h"
#include "tailors/dataflow/inner/check/time_simulator.h"
#include "tailors/dataflow/inner/gangs/gang_list.h"
#include "tailors/dataflow/inner/gangs/gang_sampler.h"
#include "tailors/dataflow/inner/gangs/open_outputs.h"
#include "tailors/dataflow/inner/grown_spills.h"
#include "tailors/dataflow/inner/intersections/intersections.h"
#include "tailors/dataflow/inner/sizing_order.h"
#include "tailors/dataflow/inner/time/schedule.h"
#include "tailors/dataflow/inner/traffic/traffic.h"
#include "tailors/product/spills/spills.h"

namespace tailors::internal::inner {
namespace {

class InnerProductDataflow : public Dataflow {
 public:
  Stationary stationary() const override { return {.glb = Side::kB, .pe = Side::kA}; }

  Tiling ChooseTiling(const Tiler& tiler, const Workload& workload, const Capacities& capacities,
                      const TilerOptions& options, Tax& tax) const override {
    return inner::ChooseTiling(tiler, workload, capacities, options, tax);
  }

  bool TakesOutlines(const Architecture& architecture) const override {
    return architecture.intersection == Intersection::kIdeal;
  }

  Estimate CountSpills(const OutputCounter& counter, const TilingTrace& tiles,
                       const CountOptions& options) const override {
    // Only tiles that split K spill, and runs never do.
    if (tiles.a->slabs.parents() <= 1) return Estimate::Exact(0);
    if (tiles.grown() != nullptr) return CountGrownSpills(counter, tiles, options);
    return internal::CountSpills(
        counter,
        {counter.workload(), std::get<Nest>(tiles.a->cut), std::get<Nest>(tiles.b->cut),
         tiles.a->pe.tiles, tiles.b->pe.tiles},
        options);
  }

  absl::StatusOr<Intersections> CountIntersections(const Workload& workload,
                                                   const TilingTrace& tiles, bool with_pairs,
                                                   Count budget, uint64_t seed) const override {
    if (!with_pairs) return TotalIntersections(workload, *tiles.a, *tiles.b, budget, seed);
    return TraceIntersections(workload, *tiles.a, *tiles.b, budget, seed);
  }

  Intersections LeastIntersections(const OutputCounter& counter,
                                   const TilingTrace& tiles) const override {
    return inner::LeastIntersections(counter.workload(), counter.multiplies(), *tiles.a, *tiles.b);
  }

  ScheduleNeeds NeedsOf(const TilingTrace& tiles, const Architecture& architecture,
                        Coverage coverage) const override {
    const GangKind own = KindOf(tiles, architecture);
    if (coverage != Coverage::kAnyBuffers) {
      const bool overflows = MayOverflow(tiles, architecture);
      return {.samples = std::vector(RunsGangs(architecture) ? 1 : 0, own),
              .open_outputs = overflows,
              // Rounded, so that machines which differ a little share the count.
              .least_room = overflows ? std::bit_floor(ShareOfARow(tiles, architecture)) : 0,
              .tile_pairs = own.skip_ahead && architecture.schedule == Schedule::kTilePair};
    }
    ScheduleNeeds needs{
        .samples = {}, .open_outputs = SplitsK(tiles), .tile_pairs = own.skip_ahead};
    for (const bool strips : {true, false}) {
      for (const bool skip_ahead : {false, true}) {
        if ((strips || SplitsK(tiles)) && (!skip_ahead || own.skip_ahead))
          needs.samples.push_back({strips, skip_ahead, own.band_rows});
      }
    }
    return needs;
  }

  GangSample SampleGangs(const OutputCounter& counter, const TilingTrace& tiles,
                         const GangKind& kind, const GangBudget& budget) const override {
    return inner::SampleGangs(counter, tiles, kind, budget);
  }

  OpenOutputs CountOpenOutputs(const OutputCounter& counter, const TilingTrace& tiles,
                               const CountOptions& options, Count least_room) const override {
    return inner::CountOpenOutputs(counter, tiles, options, least_room);
  }

  absl::Status CheckTrace(const TilingTrace& trace,
                          const Architecture& architecture) const override {
    if (architecture.intersection == Intersection::kIdeal || trace.intersections)
      return absl::OkStatus();
    return Failure(
        "the trace has no intersection counts; make it with --set intersection=skip-ahead");
  }

  LowerBound Bound(const WorkloadFacts& workload, const TilingTrace& /*trace*/,
                   const Architecture& architecture) const override {
    return BoundOf(workload, architecture);
  }

  Traffic CountTraffic(const WorkloadFacts& workload, const TilingTrace& trace,
                       const Architecture& architecture) const override {
    return inner::CountTraffic(workload, trace, architecture);
  }

  PeWork CountPeWork(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Architecture& architecture) const override {
    return WorkOf(workload, StepsOf(workload, trace, architecture));
  }

  Timing CountCycles(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Traffic& traffic, const Architecture& architecture) const override {
    return inner::CountCycles(workload, trace, traffic, architecture);
  }

  Count RowPairs(const TilingTrace& trace) const override {
    return inner::RowPairs(trace.a->pe, trace.b->pe);
  }

  std::vector<std::string> Caveats(const WorkloadFacts& workload, const TilingTrace& trace,
                                   const Architecture& architecture, double cycles) const override {
    return CaveatsOf(workload, trace, architecture, cycles);
  }

  absl::StatusOr<Simulation> SimulateCounts(const Operand& a, const Operand& b, Extents whole,
                                            const Layout& layout,
                                            const Architecture& architecture) const override {
    return inner::SimulateCounts(a, b, whole, layout, architecture);
  }

  absl::StatusOr<TimedRun> SimulateTime(const Operand& a, const Operand& b, Extents whole,
                                        const Layout& layout,
                                        const Architecture& architecture) const override {
    return inner::SimulateTime(a, b, whole, layout, architecture);
  }

  double TimeSimulatorEvents(const TilingTrace& trace, const Traffic& traffic,
                             const Architecture& architecture) const override {
    return inner::TimeSimulatorEvents(trace, traffic, architecture);
  }
};

}  // namespace

const Dataflow& InnerProduct() {
  static const InnerProductDataflow dataflow;
  return dataflow;
}

}  // namespace tailors::internal::inner
