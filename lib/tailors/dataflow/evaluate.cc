#include "tailors/dataflow/evaluate.h"

#include <numeric>

#include "tailors/config/conflicts.h"
#include "tailors/config/derived_energies.h"
#include "tailors/dataflow/dataflow.h"
#include "tailors/dataflow/loaded.h"
#include "tailors/model/cache_policy.h"

namespace tailors::internal {
namespace {

// Fails if any of `totals` is above kLargestCount. Testing a few totals is enough: bytes are summed
// as doubles and are at least the counts of nonzeros behind them, and integer counts saturate
// instead of wrapping around.
absl::Status CheckLimit(std::initializer_list<double> totals) {
  if (std::max(totals) <= static_cast<double>(kLargestCount)) return absl::OkStatus();
  return BeyondTheLargestCount();
}

// The cycles and their 95% interval. The schedule, the outputs, the spills and the steps are
// sampled apart, so their errors add as squares. An error in bytes can change the cycles by no more
// than DRAM's time for those bytes, and an error in steps by no more than that share of the PEs'
// time.
Estimate CyclesOf(const WorkloadFacts& workload, const TilingTrace& trace,
                  const Architecture& machine, const Evaluation& result) {
  const Count cycles = WholeCycles(result.timing.total);
  if (machine.accounting != Accounting::kFull) return Estimate::Exact(cycles);
  const Estimate& outputs = workload.output_nonzeros;
  const Estimate spilled = trace.spilled + result.traffic.overflowed;
  const SkipAheadWork steps = result.work.skip_ahead.value_or(SkipAheadWork());
  const Estimate merged = result.work.merging.value_or(MergeWork()).partial_outputs;
  if (!result.timing.half_width && !outputs.sampled && !spilled.sampled && !steps.sampled &&
      !merged.sampled)
    return Estimate::Exact(cycles);
  const OutputStorage z = StorageOf(machine).z;
  const double bytes =
      std::hypot(z.OfOutputs(outputs.half_width()), z.OfSpills(spilled.half_width()));
  Estimate estimate = Estimate::Around(
      static_cast<double>(cycles),
      std::hypot(
          result.timing.half_width.value_or(0), bytes / machine.dram_bytes_per_cycle,
          (steps.error + Ratio(merged.half_width(), result.work.steps)) * result.timing.compute));
  estimate.low = std::max(estimate.low, std::min(cycles, workload.multiplies / machine.pes));
  return estimate;
}

CyclesSpent SpentOf(const WorkloadFacts& workload, const Architecture& machine,
                    const Evaluation& result) {
  // Under accounting=operands, the PEs' work takes no time.
  const double per_pe = machine.accounting == Accounting::kFull ? Ratio(1, machine.pes) : 0;
  return CyclesSpent::Of(result.cycles.value, static_cast<double>(workload.multiplies) * per_pe,
                         static_cast<double>(result.work.steps) * per_pe, result.timing.waits,
                         result.work.merging.has_value());
}

}  // namespace

absl::Status BeyondTheLargestCount() {
  return Failure("a count is beyond the limit of 2^62; use larger tiles or buffers");
}

absl::Status CheckTrafficLimit(const Traffic& traffic) {
  return CheckLimit({traffic.dram_bytes(), traffic.glb_a.bytes + traffic.glb_b.bytes});
}

absl::StatusOr<Evaluation> Evaluate(const WorkloadFacts& workload, const TilingTrace& trace,
                                    const Architecture& machine) {
  const Dataflow& dataflow = DataflowOf(machine, trace);
  TAILORS_RETURN_IF_ERROR(CheckForConflicts(machine));
  TAILORS_RETURN_IF_ERROR(CheckPoliciesArePresent(machine));
  const Architecture loaded = LoadedWith(trace, workload, machine);
  TAILORS_RETURN_IF_ERROR(dataflow.CheckTrace(trace, loaded));
  const Architecture architecture = dataflow.Sequenced(workload, trace, loaded);
  Evaluation result;
  result.restraint = architecture.restraint;
  result.traffic = dataflow.CountTraffic(workload, trace, architecture);
  PeWork& work = result.work;
  work = dataflow.CountPeWork(workload, trace, architecture);
  // These come first, since timing a run of that size can take many seconds.
  TAILORS_RETURN_IF_ERROR(CheckTrafficLimit(result.traffic));
  TAILORS_RETURN_IF_ERROR(CheckLimit({work.buffer_reads, static_cast<double>(work.steps)}));
  result.timing = dataflow.CountCycles(workload, trace, result.traffic, architecture);
  TAILORS_RETURN_IF_ERROR(
      CheckLimit({result.timing.total, result.timing.glb, result.timing.compute}));
  if (result.timing.figures) work.copied_bytes = result.timing.figures->copied_bytes;
  result.cycles = CyclesOf(workload, trace, architecture, result);
  result.spent = SpentOf(workload, architecture, result);

  result.actions =
      ActionsOf(workload, result.traffic, work, architecture.accounting, StorageOf(machine).b);
  result.pe_writes_of_a = PeWritesOfA(result.traffic, work);
  const EnergyTable table = EnergyOf(architecture);
  result.picojoules = PicojoulesOf(result.actions, table);
  if (table.pe_write_a)
    result.picojoules[kPeWrite] += result.pe_writes_of_a * (*table.pe_write_a - table.pe_write);
  result.energy_pj = std::accumulate(result.picojoules.begin(), result.picojoules.end(), 0.0);
  if (work.merging)
    result.merging_pj =
        EnergyOfMerging(result.traffic, result.actions, architecture.accounting, table);
  result.dram_bytes = result.traffic.CountedDramBytes(architecture.accounting);
  result.bound = dataflow.Bound(workload, trace, architecture);
  return result;
}

std::vector<std::string> CaveatsOn(const WorkloadFacts& workload, const TilingTrace& trace,
                                   const Architecture& machine, double cycles) {
  return DataflowOf(machine, trace)
      .Caveats(workload, trace, LoadedWith(trace.tiling, machine), cycles);
}

}  // namespace tailors::internal
