#include "tailors/dataflow/drt/published_drt.h"

#include "tailors/config/buffer_sizes.h"
#include "tailors/dataflow/drt/check/count_and_time_simulator.h"
#include "tailors/dataflow/drt/logs.h"
#include "tailors/trace/stored_lists.h"

namespace tailors::internal::drt {
namespace {

constexpr std::array kLoggedFields = {&LoggedPair::a_bytes,          &LoggedPair::multiplies,
                                      &LoggedPair::flushed,          &LoggedPair::left_over,
                                      &LoggedPair::met_bytes,        &LoggedPair::received_bytes,
                                      &LoggedPair::received_nonzeros};

// The counts of a trace, which must hold a LogTrace.
const LogTrace& LogsOf(const TilingTrace& trace) { return *trace.counts_as<LogTrace>(); }

double RealOf(Count count) { return static_cast<double>(count); }

// The bytes that one pair reads from the GLB. With multicast, one read of B serves up to all the
// PEs, but each row of B's micro tiles that is needed is still read at least once.
double GlbBytesOf(const LoggedPair& pair, const Architecture& machine) {
  return RealOf(pair.a_bytes) +
         std::max(RealOf(pair.met_bytes),
                  Ratio(pair.received_bytes, machine.glb_multicast ? machine.pes : 1));
}

// The cycles of the whole run: DRAM's transfers, plus the time that DRAM is idle in each pair. A
// pair waits out both latencies, and then takes the longest of its multiplies, its reads of the GLB
// and its fetch of A. DRAM is idle for whatever part of that the pair's own transfers do not fill.
ScheduledCycles SumOverLoggedPairs(const LogTrace& logs, const Traffic& traffic,
                                   const Architecture& machine) {
  ScheduledCycles cycles{0, traffic.dram_bytes() / machine.dram_bytes_per_cycle};
  for (const LoggedPair& pair : logs.pairs) {
    const double compute = Ratio(pair.multiplies, machine.pes);
    const double dram = (RealOf(pair.a_bytes) + StorageOf(machine).z.OfOutputs(pair.flushed)) /
                        machine.dram_bytes_per_cycle;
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
  // The setting `dataflow` cannot name this one. DataflowOf() chooses it for tiles that were grown
  // under drt.charges=published.
  PublishedDrtDataflow() : Dataflow({.name = "drt"}) {}

  absl::StatusOr<SharedCounts> CountFromMatrix(const CountRequest& request) const override {
    return request.Remember(std::tuple(),
                            [&] { return Share(CountLogs(request.counter, request.tiles)); });
  }

  Estimate CountSpills(const OutputCounter& counter, const TilingTrace& tiles,
                       const CountOptions& /*options*/) const override {
    const auto left_over = [](const LogTrace& logs) {
      return Estimate::Exact(logs.Total(&LoggedPair::left_over));
    };
    return tiles.counts ? left_over(LogsOf(tiles)) : left_over(CountLogs(counter, tiles));
  }

  void WriteCounts(const TilingTrace& tiles, Json& /*header*/, std::string& out) const override {
    const LogTrace& logs = LogsOf(tiles);
    PutNumber(logs.b_bytes, out);
    PutNumber(logs.z_bytes, out);
    PutList(logs.pairs, kLoggedFields, out);
    PutUnusedLists(out);
  }

  absl::StatusOr<SharedCounts> ReadCounts(const TilingTrace& /*tiles*/, const Json& /*header*/,
                                          Count /*version*/, NumberReader& in) const override {
    auto logs = std::make_shared<LogTrace>();
    logs->b_bytes = in.Get();
    logs->z_bytes = in.Get();
    logs->pairs = GetList(kLoggedFields, in);
    SkipUnusedLists(in);
    if (!in.ok()) return MalformedTrace("list of logs");
    return logs;
  }

  absl::Status CheckTrace(const TilingTrace& trace,
                          const Architecture& architecture) const override {
    if (trace.counts_as<LogTrace>() == nullptr) return Failure("the trace lacks the logs of drt");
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
    return BoundOf(workload, workload.effectual_rows, RealOf(LogsOf(trace).z_bytes), architecture);
  }

  Traffic CountTraffic(const WorkloadFacts& /*workload*/, const TilingTrace& trace,
                       const Architecture& architecture) const override {
    const LogTrace& logs = LogsOf(trace);
    Traffic traffic;
    traffic.dram_a = traffic.glb_a = {trace.a->glb.occupancies.nonzeros(),
                                      RealOf(logs.Total(&LoggedPair::a_bytes))};
    traffic.dram_b = {trace.b->glb.occupancies.nonzeros(), RealOf(logs.b_bytes)};
    traffic.glb_b = {logs.Total(&LoggedPair::received_nonzeros),
                     RealOf(logs.Total(&LoggedPair::received_bytes))};
    for (const LoggedPair& pair : logs.pairs)
      traffic.glb_read_bytes += GlbBytesOf(pair, architecture);
    traffic.overflowed = Estimate::Exact(logs.Total(&LoggedPair::flushed));
    traffic.spilled_bytes =
        StorageOf(architecture).z.OfSpills((trace.spilled + traffic.overflowed).value);
    traffic.z_bytes = RealOf(logs.z_bytes);
    return traffic;
  }

  Timing CountCycles(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Traffic& traffic, const Architecture& architecture) const override {
    std::optional<ScheduledCycles> schedule;
    if (ModelsWaits(architecture))
      schedule = SumOverLoggedPairs(LogsOf(trace), traffic, architecture);
    return TimeOf(traffic, workload.multiplies, schedule, architecture);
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

  // There is at most one event for each multiply. One simulator checks both counts and time, so it
  // multiplies the values and holds Z even when only the time is wanted.
  SimulatorCost CostOfSimulatingTime(const TilingTrace& trace, const Traffic& /*traffic*/,
                                     const Architecture& /*architecture*/) const override {
    return {.events = RealOf(LogsOf(trace).Total(&LoggedPair::multiplies)), .holds_outputs = true};
  }
};

}  // namespace

Growth GrowthOf(const Architecture& machine) {
  const auto [glb_a, glb_b, pe_a, pe_b] = machine.capacities;
  if (machine.drt_charges == DrtCharges::kMachine) return {glb_a, glb_b, pe_a, pe_b};
  const auto [a_bytes, b_bytes, z_bytes] = GlbShares(machine);
  return {a_bytes, b_bytes, pe_a, pe_b, true, z_bytes / StorageOf(machine).z.buffered_bytes()};
}

const Dataflow& PublishedDrt() {
  static const PublishedDrtDataflow dataflow;
  return dataflow;
}

}  // namespace tailors::internal::drt
