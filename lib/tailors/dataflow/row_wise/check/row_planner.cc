#include "tailors/dataflow/row_wise/check/row_planner.h"

#include <numeric>

#include "tailors/dataflow/row_wise/rules.h"
#include "tailors/model/keep_policy.h"
#include "tailors/simulator/row_cache.h"

namespace tailors::internal::row_wise {

RowPlanner::RowPlanner(Extents whole, const Architecture& machine)
    : machine_(machine), whole_(whole), last_row_(whole.n) {}

std::vector<Count> RowPlanner::BumpedBefore(const SimulatedStays::Stay& stay, Count& unread) const {
  std::vector<Count> before(stay.b.size() + 1);
  const BufferSpec buffer = BuffersOf(machine_).glb_b;
  if (buffer.idiom == Idiom::kCache || stay.b.size() <= buffer.capacity) return before;
  const std::vector<Count> reads = stay.Reads();
  const std::vector<size_t> order = KeepPolicyOf(machine_).Order(reads);
  for (const size_t i : std::span(order).subspan(buffer.Resident(order.size()))) {
    before[i + 1] = 1;
    unread += reads[i] == 0 ? 1U : 0U;
  }
  std::partial_sum(before.begin(), before.end(), before.begin());
  return before;
}

PlannedStay RowPlanner::Plan(const SimulatedStays::Stay& stay) {
  if (std::exchange(n1_, stay.n1) != stay.n1) reached_.clear();
  PlannedStay plan;
  const StorageFormats storage = StorageOf(machine_);
  const std::vector<Count> bumped_before = BumpedBefore(stay, plan.unread);
  RowCache<Span> cache(machine_.capacities.glb_b);
  const std::vector<std::span<const Element>> a_rows = stay.RowsOfA();
  plan.a_bytes_per_nonzero =
      Ratio(storage.a.OfTile(stay.a.size(), a_rows.size(), Frame::Of(whole_.m, stay.k_extent)),
            stay.a.size());
  std::vector<Index> forgotten;
  PlannedRow row;
  for (const std::span<const Element> a_row : a_rows) {
    forgotten.clear();
    std::vector<Index>& reached = stay.k_extent < whole_.k ? reached_[a_row[0].row] : forgotten;
    row.nonzeros += a_row.size();
    row.spilled = reached.size();
    ++stamp_;
    for (const Index n : reached) last_row_[n] = stamp_;
    for (const Element& x : a_row) {
      const Span b_row = stay.RowOfB(x.k);
      if (b_row.size() == 0) continue;
      row.gathered += {b_row.size(), bumped_before[b_row.end] - bumped_before[b_row.begin],
                       static_cast<double>(WordsOfGather(b_row.size(), storage.b, stay.n_extent)) *
                           EnergyTable::kGlbWordBytes};
      const auto miss = [&] {
        row.gathered.bumped += b_row.size();
        return b_row;
      };
      if (machine_.buffer == Idiom::kCache) cache.Read(x.k, miss);
      for (const Element& y : std::span(stay.b).subspan(b_row.begin, b_row.size())) {
        if (std::exchange(last_row_[y.row], stamp_) != stamp_) reached.push_back(y.row);
      }
    }
    row.new_outputs = reached.size() - row.spilled;
    if (row.gathered.nonzeros > 0) {
      plan.rows.push_back(std::exchange(row, {}));
    } else {
      row.spilled_before += std::exchange(row.spilled, 0);
    }
  }
  if (row.nonzeros > 0) plan.rows.push_back(row);
  return plan;
}

}  // namespace tailors::internal::row_wise
