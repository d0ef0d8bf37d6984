#include "tailors/dataflow/row_wise/row_wise.h"

#include "tailors/dataflow/gathering/rules.h"
#include "tailors/dataflow/row_wise/check/count_simulator.h"
#include "tailors/dataflow/row_wise/check/time_simulator.h"
#include "tailors/dataflow/row_wise/counts_file.h"
#include "tailors/dataflow/row_wise/gathers.h"
#include "tailors/dataflow/row_wise/refinement.h"
#include "tailors/dataflow/row_wise/stay_time.h"
#include "tailors/dataflow/row_wise/traffic.h"

namespace tailors::internal::row_wise {
namespace {

// The most rows that the tiles of a dense B may have in all, since a run visits every one, and a
// trace lists them.
constexpr Count kMostDenseRows = Count{1} << 28;

// The tiling in which A streams, a row at a time, past GLB tiles of B that have the shape `b`.
Tiling StreamingPast(Shape b, Extents whole) {
  return Tiling{{whole.m, b.k, b.rows}, {1, b.k, b.rows}}.ClippedTo(whole);
}

// The partial outputs that long rows leave between their rounds of merging. They depend on the
// slabs alone, so tilings that cut K alike share them.
std::shared_ptr<const PartialOutputs> MergesOf(const CountRequest& request) {
  const Count ways = request.machine.merge_ways;
  if (request.tiles.a->pe.occupancies.max() <= ways) return Share(PartialOutputs());
  const MergePlan plan{.ways = ways, .slab_width = request.tiles.tiling.glb.k};
  return request.cache
      .Of<SeedMemo<std::pair<Count, Index>, std::shared_ptr<const PartialOutputs>>>()
      .Get(
          {ways, plan.slab_width}, request.plan.outputs,
          [&] {
            auto merges = Share(CountPartialOutputs(request.counter, plan, request.plan.outputs));
            request.cache.AddSize(merges->rows.size());
            return merges;
          },
          [](const auto& merges) { return merges->sampled(); });
}

// Sets the members of `counts` that say how B's rows are read.
void AddReadsOfB(const CountRequest& request, Counts& counts) {
  const Architecture& machine = request.machine;
  const TilingTrace& tiles = request.tiles;
  const bool overflows = OverflowsACache(tiles.b->glb.occupancies.max(), machine);
  if (request.plan.coverage == Coverage::kResultOnly && !request.plan.KeepsSamples()) {
    const auto key = std::pair(GatherSpecOf(machine), StorageOf(machine).a);
    std::tie(counts.sums, counts.effectual_rows) = request.Remember(key, [&] {
      const TilesInMatrix matrix(request.counter, tiles, overflows);
      auto sums = Share(Stays(tiles, matrix, machine).Sum());
      request.cache.AddSize(SizeInTiles(sums->groups, sums->by_tile));
      return std::pair(sums, matrix.EffectualRows());
    });
    return;
  }
  const bool any_buffers = request.plan.coverage == Coverage::kAnyBuffers;
  const bool with_order = any_buffers || overflows;
  std::tie(counts.gathers, counts.effectual_rows) =
      request.Remember(std::pair(any_buffers, with_order), [&] {
        const TilesInMatrix matrix(request.counter, tiles, any_buffers);
        auto gathers = Share(ListGathers(matrix, tiles, any_buffers, with_order));
        request.cache.AddSize(gathers->rows.size() / 2 +
                              (with_order ? request.counter.workload().a().nonzeros() / 8 : 0));
        return std::pair(gathers, matrix.EffectualRows());
      });
}

DataflowTraits Traits() {
  return {.name = "row-wise",
          .gathers_rows = true,
          .uses_keep_policy = true,
          .follows_schedule = true,
          .outlines = Outlines::kAlways,
          .merges = true,
          .note =
              "the rows of A stream past B's tile in their own order, so only the extents K1 and "
              "N1 count",
          .caveat_texts = {{"long-rows",
                            "some rows of A have more nonzeros than a PE merges at once, and the "
                            "release that counted them charged no further passes; run it again"}}};
}

class RowWiseDataflow : public Dataflow {
 public:
  RowWiseDataflow() : Dataflow(Traits(), {.others_stream = true}) {}

  Buffers BuffersOn(const Architecture& architecture) const override {
    return GatheringBuffers(architecture);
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
      return Failure("dataflow=row-wise visits the rows of B's tiles, and a dense B is limited to ",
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
    auto counts = std::make_shared<Counts>();
    // The two run side by side: if B is a single tile, counting its reads uses only one thread.
    ParallelFor(2, [&](size_t part) {
      if (part == 0) return AddReadsOfB(request, *counts);
      counts->merged_by_row = MergesOf(request);
    });
    counts->merged = counts->merged_by_row->total;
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
    if (counts == nullptr ||
        (counts->gathers && OverflowsACache(trace.b->glb.occupancies.max(), architecture) &&
         ReplaysReads(*counts->gathers, architecture) && counts->gathers->streams.empty()))
      return Failure("the trace lacks the reads of B's rows; make it again with these settings");
    return absl::OkStatus();
  }

  LowerBound Bound(const WorkloadFacts& workload, const TilingTrace& trace,
                   const Architecture& architecture) const override {
    return BoundOf(workload, CountsOf(trace).effectual_rows, BytesOfZ(workload, architecture),
                   architecture);
  }

  Traffic CountTraffic(const WorkloadFacts& workload, const TilingTrace& trace,
                       const Architecture& architecture) const override {
    return row_wise::CountTraffic(workload, trace, *SumsOf(trace, architecture), architecture);
  }

  PeWork CountPeWork(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Architecture& architecture) const override {
    const std::optional<Estimate>& merged = CountsOf(trace).merged;
    if (!merged) return OneStepPerMultiply(workload.multiplies);
    return StepsWithMerging(workload.multiplies, MergeWork::Through(architecture.merge_ways,
                                                                    workload.multiplies, *merged));
  }

  Timing CountCycles(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Traffic& traffic, const Architecture& architecture) const override {
    std::optional<ScheduledCycles> schedule;
    if (ModelsWaits(architecture)) schedule = SumOverStays(workload, trace, traffic, architecture);
    return TimeOf(traffic, CountPeWork(workload, trace, architecture).steps, schedule,
                  architecture);
  }

  // Only a trace of an older release, which did not count the merging of long rows, has a caveat.
  std::vector<std::string> Caveats(const WorkloadFacts& /*workload*/, const TilingTrace& trace,
                                   const Architecture& architecture,
                                   double /*cycles*/) const override {
    if (CountsOf(trace).merged || trace.a->pe.occupancies.max() <= architecture.merge_ways)
      return {};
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
    double events =
        2 * Ratio(traffic.dram_b.refetched, GatheringBuffers(architecture).glb_b.GlbRefill()) +
        Ratio(traffic.glb_b.nonzeros, GatherPiece(architecture));
    for (size_t k = 0; k < trace.a->pe.slabs.size(); ++k)
      events += 2 * static_cast<double>(trace.a->pe.slabs[k].tiles) *
                static_cast<double>(trace.b->glb.slabs[k].tiles);
    return {events + Ratio(CountsOf(trace).Merged(), GatherPiece(architecture))};
  }
};

}  // namespace

const Dataflow& RowWise() {
  static const RowWiseDataflow dataflow;
  return dataflow;
}

}  // namespace tailors::internal::row_wise
