#include "tailors/dataflow/drt/published_drt.h"

#include "tailors/config/buffer_sizes.h"
#include "tailors/dataflow/drt/check/count_and_time_simulator.h"
#include "tailors/dataflow/drt/logs.h"
#include "tailors/dataflow/inner/inner_product.h"

namespace tailors::internal::drt {
namespace {

double RealOf(Count count) { return static_cast<double>(count); }

// With multicast, one read of B serves all the PEs.
double GlbBytesOf(const LoggedPair& pair, const Architecture& machine) {
  return RealOf(pair.a_bytes) +
         std::max(RealOf(pair.met_bytes),
                  Ratio(pair.received_bytes, machine.glb_multicast ? machine.pes : 1));
}

// DRAM is idle in a pair for as long as the PEs or the GLB's port take beyond its own transfers.
ScheduledCycles SumOverLoggedPairs(const LogTrace& logs, const Traffic& traffic,
                                   const Architecture& machine) {
  ScheduledCycles cycles{0, traffic.dram_bytes() / machine.dram_bytes_per_cycle};
  for (const LoggedPair& pair : logs.pairs) {
    const double compute = Ratio(pair.multiplies, machine.pes);
    const double dram =
        (RealOf(pair.a_bytes) + RealOf(pair.flushed) * kOutputBytes) / machine.dram_bytes_per_cycle;
    const double busy = std::max({compute, GlbBytesOf(pair, machine) / machine.glb_bytes_per_cycle,
                                  RealOf(pair.a_bytes) / machine.dram_bytes_per_cycle});
    cycles.compute += compute;
    cycles.total +=
        std::max(0.0, machine.dram_latency_cycles + machine.glb_latency_cycles + busy - dram);
  }
  return cycles;
}

class PublishedDrtDataflow : public Dataflow {
 public:
  Stationary stationary() const override { return {.glb = Side::kB, .pe = Side::kA}; }

  Tiling ChooseTiling(const Tiler& tiler, const Workload& workload, const Capacities& capacities,
                      const TilerOptions& options, Tax& tax) const override {
    return inner::InnerProduct().ChooseTiling(tiler, workload, capacities, options, tax);
  }

  // CountLogs() counts this machine's spills.
  Estimate CountSpills(const OutputCounter& /*counter*/, const TilingTrace& /*tiles*/,
                       const CountOptions& /*options*/) const override {
    return Estimate::Exact(0);
  }

  ScheduleNeeds NeedsOf(const TilingTrace& /*tiles*/, const Architecture& /*architecture*/,
                        Coverage /*coverage*/) const override {
    return {.samples = {}, .logs = true};
  }

  LogTrace CountLogs(const OutputCounter& counter, const TilingTrace& tiles) const override {
    return drt::CountLogs(counter, tiles);
  }

  absl::Status CheckTrace(const TilingTrace& trace,
                          const Architecture& architecture) const override {
    if (!trace.schedule.logs) return Failure("the trace lacks the logs of drt");
    const Growth& traced = trace.grown()->growth;
    const Growth now = GrowthOf(architecture);
    if (traced.glb_a == now.glb_a && traced.glb_b == now.glb_b &&
        traced.log_outputs == now.log_outputs)
      return absl::OkStatus();
    return WrongCall(
        "under drt.charges=published the tiles and the logs follow the GLB's size and split, so a "
        "replay cannot change those; run 'tailors trace' again");
  }

  LowerBound Bound(const WorkloadFacts& workload, const TilingTrace& trace,
                   const Architecture& architecture) const override {
    return BoundOfBytes(workload, CompulsoryOperandBytes(workload),
                        RealOf(trace.schedule.logs->z_bytes), architecture);
  }

  Traffic CountTraffic(const WorkloadFacts& /*workload*/, const TilingTrace& trace,
                       const Architecture& architecture) const override {
    const LogTrace& logs = *trace.schedule.logs;
    Traffic traffic;
    traffic.dram_a = traffic.glb_a = {trace.a->glb.occupancies.nonzeros(),
                                      RealOf(logs.Total(&LoggedPair::a_bytes))};
    traffic.dram_b = {trace.b->glb.occupancies.nonzeros(), RealOf(logs.b_bytes)};
    traffic.glb_b = {logs.Total(&LoggedPair::received_nonzeros),
                     RealOf(logs.Total(&LoggedPair::received_bytes))};
    for (const LoggedPair& pair : logs.pairs)
      traffic.glb_read_bytes += GlbBytesOf(pair, architecture);
    traffic.overflowed = Estimate::Exact(logs.Total(&LoggedPair::flushed));
    traffic.spilled_bytes = RealOf((trace.spilled + traffic.overflowed).value) * kSpillBytes;
    traffic.z_bytes = RealOf(logs.z_bytes);
    return traffic;
  }

  PeWork CountPeWork(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Architecture& architecture) const override {
    return inner::InnerProduct().CountPeWork(workload, trace, architecture);
  }

  Timing CountCycles(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Traffic& traffic, const Architecture& architecture) const override {
    std::optional<ScheduledCycles> schedule;
    if (RunsGangs(architecture))
      schedule = SumOverLoggedPairs(*trace.schedule.logs, traffic, architecture);
    return TimeOf(traffic, workload.multiplies, schedule, architecture);
  }

  std::vector<std::string> Caveats(const WorkloadFacts& /*workload*/, const TilingTrace& /*trace*/,
                                   const Architecture& /*architecture*/,
                                   double /*cycles*/) const override {
    return {};
  }

  absl::StatusOr<Simulation> SimulateCounts(const Operand& a, const Operand& b, Extents whole,
                                            const Layout& layout,
                                            const Architecture& architecture) const override {
    return drt::SimulateCountsAndTime(a, b, whole, std::get<Growth>(layout), architecture).walk;
  }

  absl::StatusOr<TimedRun> SimulateTime(const Operand& a, const Operand& b, Extents whole,
                                        const Layout& layout,
                                        const Architecture& architecture) const override {
    return drt::SimulateCountsAndTime(a, b, whole, std::get<Growth>(layout), architecture).timed;
  }

  // At most one for each multiply.
  double TimeSimulatorEvents(const TilingTrace& trace, const Traffic& /*traffic*/,
                             const Architecture& /*architecture*/) const override {
    return RealOf(trace.schedule.logs->Total(&LoggedPair::multiplies));
  }
};

}  // namespace

Growth GrowthOf(const Architecture& machine) {
  const auto [glb_a, glb_b, pe_a, pe_b] = machine.capacities;
  if (machine.drt_charges == DrtCharges::kMachine) return {glb_a, glb_b, pe_a, pe_b};
  const auto [a_bytes, b_bytes, z_bytes] = GlbShares(machine);
  return {a_bytes, b_bytes, pe_a, pe_b, true, z_bytes / kOutputBytes};
}

const Dataflow& PublishedDrt() {
  static const PublishedDrtDataflow dataflow;
  return dataflow;
}

}  // namespace tailors::internal::drt
