#include "tailors/dataflow/outer/outer.h"

#include <map>

#include "tailors/dataflow/evaluate.h"
#include "tailors/dataflow/outer/check/time_simulator.h"
#include "tailors/dataflow/outer/check/walker.h"
#include "tailors/dataflow/outer/counts_file.h"
#include "tailors/dataflow/outer/output_sample.h"
#include "tailors/dataflow/outer/phase_time.h"
#include "tailors/dataflow/outer/phases.h"
#include "tailors/dataflow/outer/traffic.h"

namespace tailors::internal::outer {
namespace {

DataflowTraits Traits() {
  return {.name = "outer",
          .gathers_rows = true,
          .uses_keep_policy = true,
          .follows_schedule = true,
          .cuts_tiles = false,
          .merges = true,
          .merges_in_phases = true,
          .note =
              "the cycles follow this model's own rules, and no published time of OuterSPACE or "
              "SpArch on a real matrix was at hand to check them"};
}

std::shared_ptr<const CountedPhases> PhasesOf(const CountRequest& request) {
  return request.RememberForAnySeed(request.machine.merge_ways, [&] {
    auto counted =
        Share(CountPhases(request.counter, request.machine.merge_ways, request.plan.outputs));
    const Phases& phases = counted->phases;
    request.cache.AddSize(
        SizeInTiles(phases.reads, phases.repeats, phases.row_nonzeros, phases.merged_rows));
    return counted;
  });
}

class OuterDataflow : public Dataflow {
 public:
  OuterDataflow() : Dataflow(Traits(), {.others_stream = true, .all_stream_through_pes = true}) {}

  Buffers BuffersOn(const Architecture& architecture) const override {
    return GatheringBuffers(AsItGathers(architecture));
  }

  absl::StatusOr<Layout> Admit(const Layout& layout, Extents whole, bool dense_b) const override {
    TAILORS_RETURN_IF_ERROR(Dataflow::Admit(layout, whole, dense_b).status());
    constexpr Extents kWhole = {kMaxIndex, kMaxIndex, kMaxIndex};
    return Layout(Tiling{kWhole, kWhole}.ClippedTo(whole));
  }

  absl::StatusOr<SharedCounts> CountFromMatrix(const CountRequest& request) const override {
    const std::shared_ptr<const CountedPhases> counted = PhasesOf(request);
    auto counts = std::make_shared<Counts>();
    counts->phases = {counted, &counted->phases};
    return counts;
  }

  Estimate CountSpills(const CountRequest& request) const override {
    return PhasesOf(request)->spilled;
  }

  absl::StatusOr<SharedCounts> RefineCounts(const CountRequest& request,
                                            const WorkloadFacts& workload) const override {
    const Architecture& machine = request.machine;
    const CountPlan& plan = request.plan;
    if (plan.coverage != Coverage::kAnyBuffers && !ModelsWaits(machine))
      return request.tiles.counts;
    auto counts = std::make_shared<Counts>(CountsOf(request.tiles));
    counts->accuracy = plan.accuracy;
    const Traffic traffic = CountTraffic(workload, request.tiles, machine);
    TAILORS_RETURN_IF_ERROR(CheckTrafficLimit(traffic));

    // Where the spills are sampled, the batches depend on that sample. So its options are part of
    // the key under which a sample of outputs is remembered.
    const CountOptions batches = request.tiles.spilled.sampled ? plan.outputs : CountOptions();
    std::map<SampleLevel, std::shared_ptr<const OutputSample>> by_level;
    const auto sample_of = [&](SampleLevel level) -> const OutputSample& {
      return *(
          by_level[level] =
              request.Remember(std::tuple(machine.merge_ways, batches, plan.budget, level), [&] {
                return Share(SampleOutputs(request.counter, *counts->phases, plan.budget, level));
              }));
    };
    if (!plan.KeepsSamples()) {
      const PhaseTimer timer(workload, *counts, traffic, machine);
      counts->timed =
          Refine(plan.accuracy, [&](SampleLevel level) { return timer.Time(sample_of(level)); });
      return counts;
    }
    VisitLevelsToStore(
        plan.accuracy, ModelsWaits(machine), machine,
        [&](SampleLevel level, const Architecture& timed) {
          return PhaseTimer(workload, *counts, traffic, timed).Time(sample_of(level));
        });
    for (const auto& [level, sample] : by_level) counts->samples.push_back(sample);
    return counts;
  }

  void WriteCounts(const TilingTrace& tiles, Json& /*header*/, std::string& out) const override {
    outer::WriteCounts(tiles, out);
  }

  absl::StatusOr<SharedCounts> ReadCounts(const TilingTrace& /*tiles*/, const Json& /*header*/,
                                          Count /*version*/, NumberReader& in) const override {
    return outer::ReadCounts(in);
  }

  absl::Status CheckTrace(const TilingTrace& trace,
                          const Architecture& /*architecture*/) const override {
    if (trace.counts_as<Counts>() != nullptr) return absl::OkStatus();
    return Failure(
        "the trace lacks the phases of the outer product; make it again with these settings");
  }

  LowerBound Bound(const WorkloadFacts& workload, const TilingTrace& trace,
                   const Architecture& architecture) const override {
    return BoundOf(workload, CountsOf(trace).phases->effectual_rows,
                   BytesOfZ(workload, architecture), architecture);
  }

  Traffic CountTraffic(const WorkloadFacts& workload, const TilingTrace& trace,
                       const Architecture& architecture) const override {
    return outer::CountTraffic(workload, trace, architecture);
  }

  PeWork CountPeWork(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Architecture& architecture) const override {
    return outer::CountPeWork(workload, trace, architecture);
  }

  Timing CountCycles(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Traffic& traffic, const Architecture& architecture) const override {
    const Count steps = Saturated(Wide{workload.multiplies} + trace.spilled.value);
    std::optional<ScheduledCycles> schedule;
    if (ModelsWaits(architecture)) schedule = SumOverPhases(workload, trace, traffic, architecture);
    if (!schedule) {
      // The PEs of each phase are evenly loaded, and all of its work overlaps the transfers.
      const Count unmerged = architecture.merge_ways == 1 ? workload.multiplies : 0;
      schedule = {Ratio(unmerged, architecture.pes) +
                  Ratio(steps - unmerged, MachineOf(PhaseKind::kMerge, architecture).pes)};
    }
    return TimeOf(traffic, steps, schedule, AsItGathers(architecture));
  }

  absl::StatusOr<Simulation> SimulateCounts(const Operand& a, const Operand& b, Extents whole,
                                            const Layout& /*layout*/,
                                            const Architecture& architecture) const override {
    PhaseWatcher nobody;
    return WalkPhases(a, b, whole, architecture, nobody);
  }

  absl::StatusOr<TimedRun> SimulateTime(const Operand& a, const Operand& b, Extents whole,
                                        const Layout& /*layout*/,
                                        const Architecture& architecture) const override {
    return outer::SimulateTime(a, b, whole, architecture);
  }

  SimulatorCost CostOfSimulatingTime(const TilingTrace& trace, const Traffic& traffic,
                                     const Architecture& architecture) const override {
    const Count steps = Saturated(Wide{traffic.glb_b.nonzeros} + trace.spilled.value);
    const Count chunks = steps / StepsOfAChunk(architecture);
    const Count refills = Saturated(Wide{traffic.dram_b.nonzeros} + trace.spilled.value) /
                          BuffersOn(architecture).glb_b.GlbRefill();
    // A planned chunk takes the memory of about three partial outputs.
    return {2 * (static_cast<double>(chunks) + static_cast<double>(refills)), true,
            Saturated(Wide{trace.spilled.value} + Wide{3} * chunks)};
  }
};

}  // namespace

const Dataflow& OuterProduct() {
  static const OuterDataflow dataflow;
  return dataflow;
}

}  // namespace tailors::internal::outer
