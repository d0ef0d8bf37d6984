#include "tailors/dataflow/inner/inner_product.h"

#include "tailors/dataflow/inner/caveats.h"
#include "tailors/dataflow/inner/check/count_simulator.h"
#include "tailors/dataflow/inner/check/time_simulator.h"
#include "tailors/dataflow/inner/counting.h"
#include "tailors/dataflow/inner/counts_file.h"
#include "tailors/dataflow/inner/grown_spills.h"
#include "tailors/dataflow/inner/intersections/intersections.h"
#include "tailors/dataflow/inner/refinement.h"
#include "tailors/dataflow/inner/sequencer.h"
#include "tailors/dataflow/inner/time/schedule.h"
#include "tailors/dataflow/inner/traffic/traffic.h"
#include "tailors/product/fiber_pairs.h"

namespace tailors::internal::inner {
namespace {

class InnerProductDataflow : public Dataflow {
 public:
  InnerProductDataflow()
      : Dataflow({.name = "inner",
                  .scans_pe_tiles = true,
                  .intersects = true,
                  .uses_keep_policy = true,
                  .follows_schedule = true,
                  .takes_grown_tiles = true,
                  .outlines = Outlines::kIfNoTileOverbooks}) {}

  absl::StatusOr<Layout> Admit(const Layout& layout, Extents /*whole*/,
                               bool /*dense_b*/) const override {
    return layout;
  }

  absl::StatusOr<SharedCounts> CountFromMatrix(const CountRequest& request) const override {
    return inner::CountFromMatrix(request);
  }

  absl::StatusOr<SharedCounts> RefineCounts(const CountRequest& request,
                                            const WorkloadFacts& workload) const override {
    return inner::RefineCounts(request, workload);
  }

  // Runs of nonzeros span K, so the rule for a grid finds that they spill nothing.
  Estimate CountSpills(const CountRequest& request) const override {
    const TilingTrace& tiles = request.tiles;
    if (tiles.grown() != nullptr && tiles.a->slabs.parents() > 1)
      return CountGrownSpills(request.counter, tiles, request.plan.outputs);
    return Dataflow::CountSpills(request);
  }

  void WriteCounts(const TilingTrace& tiles, Json& header, std::string& out) const override {
    inner::WriteCounts(tiles, header, out);
  }

  absl::StatusOr<SharedCounts> ReadCounts(const TilingTrace& tiles, const Json& header,
                                          Count version, NumberReader& in) const override {
    return inner::ReadCounts(tiles, header, version, in);
  }

  absl::Status CheckTrace(const TilingTrace& trace,
                          const Architecture& architecture) const override {
    if (architecture.intersection == Intersection::kIdeal || CountsOf(trace).intersections)
      return absl::OkStatus();
    return Failure(
        "the trace has no intersection counts; make it with --set intersection=skip-ahead");
  }

  Architecture Sequenced(const WorkloadFacts& workload, const TilingTrace& trace,
                         const Architecture& architecture) const override {
    return inner::Sequenced(workload, trace, architecture);
  }

  Traffic CountTraffic(const WorkloadFacts& workload, const TilingTrace& trace,
                       const Architecture& architecture) const override {
    return inner::CountTraffic(workload, trace, architecture);
  }

  PeWork CountPeWork(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Architecture& architecture) const override {
    PeWork work = WorkOf(workload, StepsOf(workload, trace, architecture));
    work.row_pairs = RowPairs(trace.a->pe, trace.b->pe);
    if (architecture.intersection == Intersection::kSkipAhead) {
      const Intersections& counted = *CountsOf(trace).intersections;
      // A list of tile pairs that was skipped is not reported as missing, unless the schedule needs
      // it.
      const bool needless = counted.pairs_left_out && architecture.schedule != Schedule::kTilePair;
      work.skip_ahead = {counted.steps, counted.row_pairs, counted.sampled,
                         counted.by_tile_pair() || needless,
                         counted.sampled ? ErrorOfSteps(static_cast<double>(counted.draws)) : 0};
    }
    return work;
  }

  Timing CountCycles(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Traffic& traffic, const Architecture& architecture) const override {
    return inner::CountCycles(workload, trace, traffic, architecture);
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

  SimulatorCost CostOfSimulatingTime(const TilingTrace& trace, const Traffic& traffic,
                                     const Architecture& architecture) const override {
    return {TimeSimulatorEvents(trace, traffic, architecture)};
  }
};

}  // namespace

const Dataflow& InnerProduct() {
  static const InnerProductDataflow dataflow;
  return dataflow;
}

}  // namespace tailors::internal::inner
