#include "tailors/dataflow/evaluate.h"

#include <numeric>

#include "tailors/config/conflicts.h"
#include "tailors/config/sram.h"
#include "tailors/dataflow/dataflow.h"

namespace tailors::internal {
namespace {

// Fails if any of `totals` is above kLargestCount. Testing a few totals is enough: bytes are summed
// as doubles and are at least the counts of nonzeros behind them, and integer counts saturate
// instead of wrapping around.
absl::Status CheckLimit(std::initializer_list<double> totals) {
  if (std::max(totals) <= static_cast<double>(kLargestCount)) return absl::OkStatus();
  return BeyondTheLargestCount();
}

}  // namespace

absl::Status BeyondTheLargestCount() {
  return Failure("a count is beyond the limit of 2^62; use larger tiles or buffers");
}

absl::StatusOr<Evaluation> Evaluate(const WorkloadFacts& workload, const TilingTrace& trace,
                                    const Architecture& architecture) {
  const Dataflow& dataflow = DataflowOf(architecture, trace);
  TAILORS_RETURN_IF_ERROR(CheckForConflicts(architecture));
  TAILORS_RETURN_IF_ERROR(dataflow.CheckTrace(trace, architecture));
  Evaluation result;
  result.traffic = dataflow.CountTraffic(workload, trace, architecture);
  PeWork& work = result.work;
  work = dataflow.CountPeWork(workload, trace, architecture);
  // These come first, since timing a run of that size can take many seconds.
  TAILORS_RETURN_IF_ERROR(CheckLimit({result.traffic.dram_bytes(),
                                      result.traffic.glb_a.bytes + result.traffic.glb_b.bytes,
                                      work.buffer_reads, static_cast<double>(work.steps)}));
  result.timing = dataflow.CountCycles(workload, trace, result.traffic, architecture);
  TAILORS_RETURN_IF_ERROR(
      CheckLimit({result.timing.total, result.timing.glb, result.timing.compute}));
  if (result.timing.figures) work.copied_bytes = result.timing.figures->copied_bytes;

  result.actions = ActionsOf(workload, result.traffic, work, architecture.accounting);
  result.pe_writes_of_a = PeWritesOfA(result.traffic, work);
  const EnergyTable table = EnergyOf(architecture);
  result.picojoules = PicojoulesOf(result.actions, table);
  if (table.pe_write_a)
    result.picojoules[kPeWrite] += result.pe_writes_of_a * (*table.pe_write_a - table.pe_write);
  result.energy_pj = std::accumulate(result.picojoules.begin(), result.picojoules.end(), 0.0);
  result.dram_bytes = result.traffic.CountedDramBytes(architecture.accounting);
  result.bound = dataflow.Bound(workload, trace, architecture);
  return result;
}

}  // namespace tailors::internal
