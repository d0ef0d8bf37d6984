#include "tailors/dataflow/row_wise/row_wise.h"

#include "tailors/dataflow/row_wise/check/count_simulator.h"
#include "tailors/dataflow/row_wise/check/time_simulator.h"
#include "tailors/dataflow/row_wise/counts_file.h"
#include "tailors/dataflow/row_wise/gathers.h"
#include "tailors/dataflow/row_wise/refinement.h"
#include "tailors/dataflow/row_wise/rules.h"
#include "tailors/dataflow/row_wise/stay_time.h"
#include "tailors/dataflow/row_wise/traffic.h"

namespace tailors::internal::row_wise {
namespace {

// The most rows that the tiles of a dense B may have in all, since Gathers lists every one.
constexpr Count kMostDenseRows = Count{1} << 28;

// The tiling in which A streams, a row at a time, past GLB tiles of B that have the shape `b`.
Tiling StreamingPast(Shape b, Extents whole) {
  return Tiling{{whole.m, b.k, b.rows}, {1, b.k, b.rows}}.ClippedTo(whole);
}

// Whether Gathers::reuses is needed, which is so only if some tile of B overflows a cache.
bool NeedsReuses(const TilingTrace& tiles, const Architecture& machine) {
  return machine.buffer == Idiom::kCache &&
         tiles.b->glb.occupancies.max() > machine.capacities.glb_b;
}

DataflowTraits Traits() {
  return {.name = "row-wise",
          .gathers_rows = true,
          .uses_keep_policy = true,
          .follows_schedule = true,
          // Long rows come from the matrix, so most tilings have that caveat and a search should
          // not avoid it.
          .search_avoids_caveats = false,
          .note =
              "the rows of A stream past B's tile in their own order, so only the extents K1 and "
              "N1 count",
          .caveat_texts = {{"long-rows",
                            "some rows of A have more nonzeros than a PE holds, and the further "
                            "passes that would merge them are not charged"}}};
}

class RowWiseDataflow : public Dataflow {
 public:
  RowWiseDataflow() : Dataflow(Traits(), {.others_stream = true}) {}

  Buffers BuffersOn(const Architecture& architecture) const override {
    return BuffersOf(architecture);
  }

  Tiling ChooseTiling(const Tiler& tiler, const Workload& workload, const Room& room,
                      const TilerOptions& options, Tax& tax) const override {
    return StreamingPast(SizeOperand(tiler, room.InGlb(Side::kB, workload, options), tax),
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

  absl::StatusOr<SharedCounts> CountFromMatrix(const CountRequest& request) const override {
    const Architecture& machine = request.machine;
    const bool any_buffers = request.plan.coverage == Coverage::kAnyBuffers;
    const bool with_reuses = any_buffers || NeedsReuses(request.tiles, machine);
    auto counts = std::make_shared<Counts>();
    counts->gathers = request.Remember(with_reuses, [&] {
      auto gathers = Share(CountGathers(request.counter.workload(), request.tiles, with_reuses));
      request.cache.AddSize(gathers->rows.size() / 2);
      return gathers;
    });
    return counts;
  }

  absl::StatusOr<SharedCounts> RefineCounts(const CountRequest& request,
                                            const WorkloadFacts& workload) const override {
    return row_wise::RefineCounts(request, workload);
  }

  void WriteCounts(const TilingTrace& tiles, Json& header, std::string& out) const override {
    row_wise::WriteCounts(tiles, header, out);
  }

  absl::StatusOr<SharedCounts> ReadCounts(const TilingTrace& tiles, const Json& header,
                                          Count version, NumberReader& in) const override {
    return row_wise::ReadCounts(tiles, header, version, in);
  }

  absl::Status CheckTrace(const TilingTrace& trace,
                          const Architecture& architecture) const override {
    const Counts* const counts = trace.counts_as<Counts>();
    if (counts == nullptr || (counts->gathers->reuses.empty() && NeedsReuses(trace, architecture)))
      return Failure("the trace lacks the reads of B's rows; make it again with these settings");
    return absl::OkStatus();
  }

  LowerBound Bound(const WorkloadFacts& workload, const TilingTrace& trace,
                   const Architecture& architecture) const override {
    return BoundOf(workload, CountsOf(trace).gathers->effectual_rows,
                   BytesOfZ(workload, architecture), architecture);
  }

  Traffic CountTraffic(const WorkloadFacts& workload, const TilingTrace& trace,
                       const Architecture& architecture) const override {
    return row_wise::CountTraffic(workload, trace, architecture);
  }

  Timing CountCycles(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Traffic& traffic, const Architecture& architecture) const override {
    std::optional<ScheduledCycles> schedule;
    if (ModelsWaits(architecture)) schedule = SumOverStays(workload, trace, traffic, architecture);
    return TimeOf(traffic, workload.multiplies, schedule, architecture);
  }

  // A PE merges as many rows of B at once as it holds nonzeros of A. A longer row of A would take
  // further passes, which the model does not charge.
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

  SimulatorCost CostOfSimulatingTime(const TilingTrace& trace, const Traffic& traffic,
                                     const Architecture& architecture) const override {
    double events = 2 * Ratio(traffic.dram_b.refetched, BuffersOf(architecture).glb_b.GlbRefill()) +
                    Ratio(traffic.glb_b.nonzeros, GatherPiece(architecture));
    for (size_t k = 0; k < trace.a->pe.slabs.size(); ++k)
      events += 2 * static_cast<double>(trace.a->pe.slabs[k].tiles) *
                static_cast<double>(trace.b->glb.slabs[k].tiles);
    return {events};
  }
};

}  // namespace

const Dataflow& RowWise() {
  static const RowWiseDataflow dataflow;
  return dataflow;
}

}  // namespace tailors::internal::row_wise
