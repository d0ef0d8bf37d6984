// Energy, as a count of each action times that action's energy; docs/model.md has the table.
//
// The reads and writes of DRAM, the GLB and the PEs' buffers are the traffic's bytes over the width
// of each memory's word. Multiplies, adds and compares come from the workload and the PEs' work.
// Under accounting=operands, only bringing A and B into the buffers is counted.

#include "tailors/model/energy.h"

namespace tailors::internal {
namespace {

// Converts `reads` of the PEs' buffers into words. Each multiply reads one value. The other reads
// look for a matching k: each takes two coordinates, or a byte of a mask, or nothing if B is dense.
double PeWordsRead(double reads, double multiplies, const OperandStorage& b) {
  constexpr Count kMaskBits = 8;
  const Count match_bits = b.has_indices()                   ? 2 * b.index_bits
                           : b.format == RowStorage::kBitmap ? kMaskBits
                                                             : 0;
  const double values = std::min(reads, multiplies);
  return std::ceil(
      (values * BytesOfBits(b.value_bits) + (reads - values) * BytesOfBits(match_bits)) /
      EnergyTable::kPeWordBytes);
}

}  // namespace

ActionCounts ActionsOf(const WorkloadFacts& workload, const Traffic& traffic, const PeWork& work,
                       Accounting accounting, const OperandStorage& b) {
  const auto words = [](double bytes, Count word_bytes) {
    return std::ceil(Ratio(std::round(bytes), word_bytes));
  };
  const double full = accounting == Accounting::kFull ? 1 : 0;
  const double spill_bytes_each_way =
      full * (traffic.spilled_bytes - traffic.padding_of_spills) / 2;
  const auto multiplies = static_cast<double>(workload.multiplies);
  const double merged = full * traffic.merged_bytes;
  const double comparisons =
      work.merging ? work.merging->comparisons : static_cast<double>(work.steps);
  return {
      words(traffic.dram_operand_bytes() + spill_bytes_each_way + full * traffic.padding_of_spills,
            EnergyTable::kDramWordBytes),
      words(full * traffic.z_bytes + spill_bytes_each_way, EnergyTable::kDramWordBytes),
      words(traffic.glb_read_bytes + merged, EnergyTable::kGlbWordBytes),
      words(traffic.dram_operand_bytes() - traffic.padding_of_b + merged,
            EnergyTable::kGlbWordBytes),
      full * PeWordsRead(work.buffer_reads, multiplies, b) +
          words(merged, EnergyTable::kPeWordBytes),
      words(traffic.glb_a.bytes + traffic.glb_b.bytes + work.copied_bytes + merged,
            EnergyTable::kPeWordBytes),
      full * multiplies,
      // An output's first product is added to nothing.
      full * std::max(0.0, multiplies - static_cast<double>(workload.output_nonzeros.value)),
      b.format == RowStorage::kDense ? 0 : full * comparisons,
  };
}

double EnergyOfMerging(const Traffic& traffic, const ActionCounts& counts, Accounting accounting,
                       const EnergyTable& table) {
  if (accounting != Accounting::kFull) return 0;
  return counts[kCompare] * table.compare +
         traffic.merged_bytes * ((table.glb_write + table.glb_read) / EnergyTable::kGlbWordBytes +
                                 (table.pe_write + table.pe_read) / EnergyTable::kPeWordBytes);
}

double PeWritesOfA(const Traffic& traffic, const PeWork& work) {
  return std::floor(Ratio(traffic.glb_a.bytes + work.copied_bytes, EnergyTable::kPeWordBytes));
}

std::array<double, kActions.size()> PicojoulesOf(const ActionCounts& counts,
                                                 const EnergyTable& table) {
  std::array<double, kActions.size()> picojoules{};
  for (size_t i = 0; i < kActions.size(); ++i)
    picojoules[i] = counts[i] * (table.*kActions[i].picojoules);
  return picojoules;
}

}  // namespace tailors::internal
