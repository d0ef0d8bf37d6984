#include "tailors/dataflow/row_wise/row_wise.h"

#include "tailors/dataflow/inner/inner_product.h"
#include "tailors/dataflow/row_wise/check/count_simulator.h"
#include "tailors/dataflow/row_wise/check/time_simulator.h"
#include "tailors/dataflow/row_wise/gathers.h"
#include "tailors/dataflow/row_wise/rules.h"
#include "tailors/dataflow/row_wise/stay_sampler.h"
#include "tailors/dataflow/row_wise/stay_time.h"
#include "tailors/dataflow/row_wise/storage.h"
#include "tailors/dataflow/row_wise/traffic.h"
#include "tailors/tiling/occupancy.h"

namespace tailors::internal::row_wise {
namespace {

constexpr Count kMostDenseRows = Count{1} << 28;

Tiling StreamingPast(Shape b, Extents whole) {
  return Tiling{{whole.m, b.k, b.rows}, {1, b.k, b.rows}}.ClippedTo(whole);
}

bool NeedsReuses(const TilingTrace& tiles, const Architecture& machine) {
  return machine.buffer == Idiom::kCache &&
         tiles.b->glb.occupancies.max() > machine.capacities.glb_b;
}

class RowWiseDataflow : public Dataflow {
 public:
  Stationary stationary() const override {
    return {.glb = Side::kB, .pe = Side::kA, .others_stream = true};
  }

  Buffers BuffersOn(const Architecture& architecture) const override {
    return BuffersOf(architecture);
  }

  Tiling ChooseTiling(const Tiler& tiler, const Workload& workload, const Capacities& capacities,
                      const TilerOptions& options, Tax& tax) const override {
    return StreamingPast(
        SizeOperand(tiler, TileRequest(workload.b(), capacities.glb_b, options), tax),
        {workload.m(), workload.k(), workload.n()});
  }

  absl::StatusOr<Layout> Admit(const Layout& layout, Extents whole, bool dense_b) const override {
    if (const Tiling* tiling = std::get_if<Tiling>(&layout)) {
      const Tiling own = StreamingPast(tiling->glb.b(), whole);
      if (!dense_b || whole.k * CeilDiv(whole.n, own.glb.n) <= kMostDenseRows) return Layout(own);
      return Failure("dataflow=row-wise lists the rows of B's tiles, and a dense B is limited to ",
                     kMostDenseRows, " of them; use a smaller width or wider tiles");
    }
    return WrongCall(
        "it needs dataflow=inner: ",
        std::holds_alternative<Growth>(layout)
            ? "it grows tiles of A to match each tile of B, and under dataflow=row-wise A "
              "streams past untiled"
            : "its tiles are runs of nonzeros that cut through B's rows, which "
              "dataflow=row-wise gathers by their coordinates");
  }

  // The rule is ExTensor's, with one row of a tile as the block.
  Estimate CountSpills(const OutputCounter& counter, const TilingTrace& tiles,
                       const CountOptions& options) const override {
    return inner::InnerProduct().CountSpills(counter, tiles, options);
  }

  ScheduleNeeds NeedsOf(const TilingTrace& tiles, const Architecture& architecture,
                        Coverage coverage) const override {
    const bool any = coverage == Coverage::kAnyBuffers;
    return {.samples = {},
            .gathers = true,
            .reuses = any || NeedsReuses(tiles, architecture),
            .pes_of_stays = any || RunsGangs(architecture) ? architecture.pes : 0};
  }

  Gathers CountGathers(const Workload& workload, const TilingTrace& tiles,
                       bool with_reuses) const override {
    return row_wise::CountGathers(workload, tiles, with_reuses);
  }

  StaySample SampleStays(const OutputCounter& counter, const TilingTrace& tiles,
                         const Gathers& gathers, Count pes,
                         const GangBudget& budget) const override {
    return row_wise::SampleStays(counter, tiles, gathers, pes, budget);
  }

  absl::Status CheckTrace(const TilingTrace& trace,
                          const Architecture& architecture) const override {
    const Gathers* gathers = trace.schedule.gathers.get();
    if (gathers == nullptr || (gathers->reuses.empty() && NeedsReuses(trace, architecture)))
      return Failure("the trace lacks the reads of B's rows; make it again with these settings");
    return absl::OkStatus();
  }

  LowerBound Bound(const WorkloadFacts& workload, const TilingTrace& trace,
                   const Architecture& architecture) const override {
    const StoredBytes bytes(architecture);
    return BoundOfBytes(
        workload, bytes.OfRows(workload.effectual_nonzeros, trace.schedule.gathers->effectual_rows),
        bytes.OfZ(workload.output_nonzeros.value, workload.extents.m), architecture);
  }

  Traffic CountTraffic(const WorkloadFacts& workload, const TilingTrace& trace,
                       const Architecture& architecture) const override {
    return row_wise::CountTraffic(workload, trace, architecture);
  }

  // The merger reads a word of coordinates and a value for each multiply.
  PeWork CountPeWork(const WorkloadFacts& workload, const TilingTrace& /*trace*/,
                     const Architecture& /*architecture*/) const override {
    return {workload.multiplies, 2 * static_cast<double>(workload.multiplies)};
  }

  Timing CountCycles(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Traffic& traffic, const Architecture& architecture) const override {
    std::optional<ScheduledCycles> schedule;
    if (RunsGangs(architecture) && trace.schedule.stays)
      schedule = SumOverStays(workload, trace, traffic, architecture);
    return TimeOf(traffic, workload.multiplies, schedule, architecture);
  }

  // A PE merges as many rows of B at once as it holds nonzeros of A. More would take further
  // passes.
  std::vector<std::string> Caveats(const WorkloadFacts& /*workload*/, const TilingTrace& trace,
                                   const Architecture& architecture,
                                   double /*cycles*/) const override {
    if (trace.a->pe.occupancies.max() <= architecture.capacities.pe_a) return {};
    return {"long-rows"};
  }

  absl::StatusOr<Simulation> SimulateCounts(const Operand& a, const Operand& b, Extents whole,
                                            const Layout& layout,
                                            const Architecture& architecture) const override {
    return row_wise::SimulateCounts(a, b, whole, std::get<Tiling>(layout).glb, architecture);
  }

  absl::StatusOr<TimedRun> SimulateTime(const Operand& a, const Operand& b, Extents whole,
                                        const Layout& layout,
                                        const Architecture& architecture) const override {
    return row_wise::SimulateTime(a, b, whole, std::get<Tiling>(layout).glb, architecture);
  }

  double TimeSimulatorEvents(const TilingTrace& trace, const Traffic& traffic,
                             const Architecture& architecture) const override {
    double events = 2 * Ratio(traffic.dram_b.refetched, BuffersOf(architecture).glb_b.GlbRefill()) +
                    Ratio(traffic.glb_b.nonzeros, GatherPiece(architecture));
    for (size_t k = 0; k < trace.a->pe.slabs.size(); ++k)
      events += 2 * static_cast<double>(trace.a->pe.slabs[k].tiles) *
                static_cast<double>(trace.b->glb.slabs[k].tiles);
    return events;
  }
};

}  // namespace

const Dataflow& RowWise() {
  static const RowWiseDataflow dataflow;
  return dataflow;
}

}  // namespace tailors::internal::row_wise
