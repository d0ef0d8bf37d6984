#include "tailors/dataflow/row_wise/check/row_planner.h"

#include "tailors/base/job.h"
#include "tailors/dataflow/gathering/rules.h"

namespace tailors::internal::row_wise {

RowPlanner::RowPlanner(Extents whole, const Architecture& machine)
    : machine_(machine), whole_(whole), merger_(whole.n, machine.merge_ways) {}

absl::StatusOr<PlannedStay> RowPlanner::Plan(const SimulatedStays::Stay& stay) {
  if (std::exchange(n1_, stay.n1) != stay.n1) partial_.clear();
  const StorageFormats storage = StorageOf(machine_);
  ServedRows b(stay.b, stay.first_k, stay.Ks(), machine_);
  const std::vector<std::span<const Element>> a_rows = stay.RowsOfA();
  PlannedStay plan{
      {},
      b.unread(),
      Ratio(storage.a.OfTile(stay.a.size(), a_rows.size(), Frame::Of(whole_.m, stay.k_extent)),
            stay.a.size())};
  const RowFetches fetches = RowFetches::On(machine_, stay.n_extent);
  Count all_missed = 0;
  double padding = 0;
  PlannedRow row;
  for (const std::span<const Element> a_row : a_rows) {
    StopIfAsked();
    std::vector<Output> forgotten;
    std::vector<Output>& z = stay.k_extent < whole_.k ? partial_[a_row[0].row] : forgotten;
    const Count spilled = z.size();
    TAILORS_ASSIGN_OR_RETURN(const RowMerger::Merged merged, merger_.Merge(a_row, b, z));
    for (const auto [nonzeros, missed] : merged.gathers) {
      if (nonzeros == 0) continue;
      all_missed += missed;
      padding += fetches.PaddingOf(missed);
      const Count words = WordsOfGather(nonzeros, storage.b, stay.n_extent);
      row.gathered += {nonzeros, missed, static_cast<double>(words) * EnergyTable::kGlbWordBytes};
    }
    counts_.glb_a += a_row.size();
    counts_.multiplies = counts_.glb_b += row.gathered.nonzeros;
    counts_.spilled += spilled;
    counts_.merged += merged.partial_outputs;
    row.nonzeros += a_row.size();
    if (row.gathered.nonzeros == 0) {
      row.bytes_before += storage.z.OfSpills(spilled);
      continue;
    }
    row.gathered += {merged.partial_outputs, 0, storage.z.OfPartials(merged.partial_outputs)};
    row.outputs = z.size();
    row.output_bytes = storage.z.OfOutputsAndSpills(z.size() - spilled, spilled);
    plan.rows.push_back(std::exchange(row, {}));
  }
  if (row.nonzeros > 0) plan.rows.push_back(row);
  plan.padding_per_miss = Ratio(padding, all_missed);
  return plan;
}

}  // namespace tailors::internal::row_wise
