#include "tailors/dataflow/drt/published_drt.h"

#include "tailors/config/buffer_sizes.h"
#include "tailors/dataflow/drt/check/count_and_time_simulator.h"
#include "tailors/dataflow/drt/logs.h"
#include "tailors/dataflow/drt/pair_time.h"
#include "tailors/trace/stored_lists.h"

namespace tailors::internal::drt {
namespace {

constexpr std::array kLoggedFields = {&LoggedPair::a_bytes,          &LoggedPair::multiplies,
                                      &LoggedPair::flushed,          &LoggedPair::left_over,
                                      &LoggedPair::met_bytes,        &LoggedPair::received_bytes,
                                      &LoggedPair::received_nonzeros};

constexpr std::array kPartFields = {
    &PairPart::ks,       &PairPart::a_bytes,   &PairPart::multiplies,
    &PairPart::flushed,  &PairPart::met_bytes, &PairPart::received_bytes,
    &PairPart::products, &PairPart::longest,   &PairPart::before_longest};

bool IsPossible(const PairPart& part) {
  return part.ks > 0 && part.products <= part.multiplies && part.longest <= part.multiplies &&
         part.products <= 1 + part.multiplies - part.longest &&
         part.before_longest < std::max<Count>(1, part.products);
}

// The counts of a trace, which must hold a LogTrace.
const LogTrace& LogsOf(const TilingTrace& trace) { return *trace.counts_as<LogTrace>(); }

double RealOf(Count count) { return static_cast<double>(count); }

class PublishedDrtDataflow : public Dataflow {
 public:
  // The setting `dataflow` cannot name this one. DataflowOf() chooses it for tiles that were grown
  // under drt.charges=published.
  PublishedDrtDataflow() : Dataflow({.name = "drt"}) {}

  absl::StatusOr<SharedCounts> CountFromMatrix(const CountRequest& request) const override {
    return request.Remember(std::tuple(),
                            [&] { return Share(CountLogs(request.counter, request.tiles)); });
  }

  Estimate CountSpills(const CountRequest& request) const override {
    const auto left_over = [](const LogTrace& logs) {
      return Estimate::Exact(logs.Total(&LoggedPair::left_over));
    };
    const TilingTrace& tiles = request.tiles;
    return tiles.counts ? left_over(LogsOf(tiles)) : left_over(CountLogs(request.counter, tiles));
  }

  void WriteCounts(const TilingTrace& tiles, Json& /*header*/, std::string& out) const override {
    const LogTrace& logs = LogsOf(tiles);
    PutNumber(logs.b_bytes, out);
    PutNumber(logs.z_bytes, out);
    PutList(logs.pairs, kLoggedFields, out);
    for (const LoggedPair& pair : logs.pairs) PutList(pair.parts, kPartFields, out);
  }

  absl::StatusOr<SharedCounts> ReadCounts(const TilingTrace& /*tiles*/, const Json& /*header*/,
                                          Count version, NumberReader& in) const override {
    auto logs = std::make_shared<LogTrace>();
    logs->b_bytes = in.Get();
    logs->z_bytes = in.Get();
    logs->pairs = GetList(kLoggedFields, in);
    if (version < 3) {
      SkipUnusedLists(in);
    } else {
      for (LoggedPair& pair : logs->pairs) {
        pair.parts = GetList(kPartFields, in);
        if (!std::ranges::all_of(pair.parts, IsPossible)) return MalformedTrace("list of logs");
      }
    }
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
  const StorageFormats storage = StorageOf(machine);
  if (machine.drt_charges == DrtCharges::kPublished) {
    const auto [a_bytes, b_bytes, z_bytes] = GlbShares(machine);
    return {a_bytes,
            b_bytes,
            pe_a,
            pe_b,
            true,
            8 * z_bytes / storage.z.buffered_bits(),
            Growth::kPublishedPrices,
            Growth::kPublishedPrices};
  }
  const auto prices_of = [&](const OperandStorage& operand) {
    return machine.drt_metadata
               ? MicroPrices{operand.nonzero_bits(), operand.index_bits, operand.lists_micro_rows()}
               : MicroPrices();
  };
  const MicroPrices a = prices_of(storage.a);
  const MicroPrices b = prices_of(storage.b);
  return {a.Of(0, glb_a), b.Of(0, glb_b), pe_a, pe_b, false, 0, a, b};
}

const Dataflow& PublishedDrt() {
  static const PublishedDrtDataflow dataflow;
  return dataflow;
}

}  // namespace tailors::internal::drt
