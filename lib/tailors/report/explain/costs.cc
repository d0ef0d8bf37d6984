#include "tailors/report/explain/costs.h"

#include "absl/strings/str_format.h"
#include "nlohmann/json.hpp"
#include "tailors/base/memory.h"
#include "tailors/report/table.h"

namespace tailors::internal {

namespace {

PerOperand<Count> OperandBytesFrom(const VariantResult& result, Resource parent) {
  return parent == Resource::kDram ? PerOperand<Count>{result.bytes.dram.a, result.bytes.dram.b}
                                   : result.bytes.glb;
}

}  // namespace

std::vector<Cost> CostsOf(const RunResult& run, const VariantResult& result, Resource resource) {
  const Architecture& machine = run.settings.architecture;
  const BusyCycles busy = BusyCyclesOf(result)[static_cast<size_t>(resource)];
  const auto cycles = [](double count) {
    return Grouped(static_cast<Count>(std::llround(count))) + " cycles";
  };
  if (resource == Resource::kCompute && result.cycles_spent) {
    const auto spent = [&](CyclesSpent::Part part) {
      const auto count = static_cast<double>(result.cycles_spent->parts[part]);
      return Cost{kActivities[part].words, "less", cycles(count), count,
                  part == CyclesSpent::kOtherPes};
    };
    return {spent(CyclesSpent::kMultiplying), spent(CyclesSpent::kIntersecting),
            spent(CyclesSpent::kMerging), spent(CyclesSpent::kOtherPes)};
  }
  if (resource == Resource::kCompute) {
    return {{"work in the PEs", "less", cycles(busy.work), busy.work},
            {"waiting for the busiest PE", "less", cycles(busy.waits), busy.waits, true}};
  }
  const bool dram = resource == Resource::kDram;
  const PerOperand<BufferResult>& buffers = dram ? result.buffers.glb : result.buffers.pe;
  const PerOperand<Count> nonzeros =
      dram ? PerOperand<Count>{result.nonzeros.dram.a, result.nonzeros.dram.b}
           : result.nonzeros.glb;
  const PerOperand<Count> bytes = OperandBytesFrom(result, resource);
  // Multicast makes the GLB read less than the PEs take.
  const double cycles_a_byte =
      dram ? 1 / machine.dram_bytes_per_cycle : Ratio(busy.work, bytes.a + bytes.b);
  const auto passes = [&](const char* reason, Side side) {
    const double first_time = 1 / (1 + buffers[side].stats.streaming_overhead);
    const double count = first_time * Ratio(nonzeros[side], NonzerosOf(run, side));
    return Cost{reason,
                "fewer",
                RoughCount(count),
                first_time * static_cast<double>(bytes[side]) * cycles_a_byte,
                false,
                count};
  };
  const double refetched = RefetchedBytes(result, resource);
  std::vector<Cost> costs = {
      passes(dram ? "passes over A in DRAM" : "passes of the PEs over A in the GLB", Side::kA),
      passes(dram ? "passes over B in DRAM" : "passes of the PEs over B in the GLB", Side::kB),
      {dram ? absl::StrCat("refetching of ", WhatIsRefetched(machine), " from DRAM")
            : "refetching of bumped data from the GLB",
       "less", FormatBytes(refetched), refetched * cycles_a_byte + busy.stalls},
      {dram ? "waiting on DRAM to start a tile" : "waiting on the GLB to start a tile", "less",
       cycles(busy.waits), busy.waits, true}};
  if (dram && machine.accounting == Accounting::kFull) {
    const auto spilled = static_cast<double>(result.bytes.dram.spilled);
    costs.push_back(
        {"spills of partial outputs", "fewer", FormatBytes(spilled), spilled * cycles_a_byte});
  }
  return costs;
}

const char* WhatIsRefetched(const Architecture& machine) {
  if (machine.buffer != Idiom::kCache) return "bumped data";
  return CachesRowsOfB(machine) ? "evicted rows" : "rows of B";
}

double NonzerosOf(const RunResult& run, Side side) {
  const WorkloadFacts& workload = run.workload;
  if (side == Side::kB && IsDense(run.settings.b))
    return static_cast<double>(workload.extents.k) * workload.extents.n;
  return static_cast<double>(side == Side::kB && workload.b ? workload.b->nonzeros
                                                            : workload.a.nonzeros);
}

Resource ResourceOf(size_t part) {
  if (part == CyclesSpent::kDram || part == CyclesSpent::kOutputRoom) return Resource::kDram;
  return part == CyclesSpent::kGlb ? Resource::kGlb : Resource::kCompute;
}

Resource ResourceOfTheLargest(std::array<double, kActivities.size()> cycles) {
  cycles[CyclesSpent::kDram] += std::exchange(cycles[CyclesSpent::kOutputRoom], 0);
  return ResourceOf(static_cast<size_t>(std::ranges::max_element(cycles) - cycles.begin()));
}

double RefetchedBytes(const VariantResult& result, Resource parent) {
  double refetched = 0;
  for (const Side side : {Side::kA, Side::kB}) {
    const double overhead =
        (parent == Resource::kDram ? result.buffers.glb : result.buffers.pe)[side]
            .stats.streaming_overhead;
    refetched +=
        static_cast<double>(OperandBytesFrom(result, parent)[side]) * overhead / (1 + overhead);
  }
  return refetched;
}

std::string RoughCount(double count) {
  return count < 99.5 ? absl::StrFormat("%.*f", count < 9.95 ? 1 : 0, count)
                      : Grouped(static_cast<Count>(std::llround(count)));
}

}  // namespace tailors::internal
