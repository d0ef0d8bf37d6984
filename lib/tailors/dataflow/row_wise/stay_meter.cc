// Measures one stay of the row-wise dataflow. Its rows and batches are listed exactly
// (stay_lister.h). Outputs and spills need a symbolic product, so they may come from a sample of
// the rows.
#include "tailors/dataflow/row_wise/stay_meter.h"

#include "tailors/base/job.h"
#include "tailors/tiling/occupancy.h"

namespace tailors::internal::row_wise {

StayMeter::StayMeter(const OutputCounter& counter, const TilingTrace& tiles, const TilesOfB& b,
                     const SlabRows& a_rows, Count ways)
    : workload_(counter.workload()),
      tiles_(tiles),
      b_(b),
      a_rows_(a_rows),
      ways_(ways),
      reach_(counter) {}

MeasuredStay StayMeter::Measure(Count b_tile, double draws, Random random) {
  constexpr double kWorkPerStay = 20'000;
  constexpr double kWorkPerNonzero = 3;
  constexpr double kWorkPerRow = 40;
  const Pattern& grid = GridOfB(tiles_);
  const Index slab = grid.indices()[b_tile];
  const Box box = std::get<Nest>(tiles_.b->cut).BoxOf(grid.RowAt(b_tile), slab);
  const RowStream rows = a_rows_.Of(slab);
  ListedStay listed = ListStay(b_, b_tile, rows, ways_);
  MeasuredStay stay{
      .b_tile = b_tile, .batches = std::move(listed.batches), .rows = std::move(listed.rows)};
  AddLongRows(listed, stay);

  std::vector<OutputShare> shares(stay.batches.size());
  stay.sampled_within = !ShareOutOutputs(
      listed.run_work, draws, random,
      [&](size_t i) { return OutputsOf(rows, box, listed.runs[i]); },
      [&](size_t i, OutputShare share) { shares[listed.runs[i].batch] += share; });
  SetOutputs(shares, stay.batches);
  work_ += kWorkPerStay +
           kWorkPerNonzero * static_cast<double>(rows.Ks(0, rows.size).size() + box.k.size()) +
           kWorkPerRow * static_cast<double>(stay.rows.size());
  return stay;
}

// A row's partial outputs are counted over all of its stays, and each stay is given a share by its
// multiplies.
void StayMeter::AddLongRows(const ListedStay& listed, MeasuredStay& stay) const {
  for (const auto [place, m] : listed.long_rows) {
    const PartialOutputs::Row* const all = CountsOf(tiles_).merged_by_row->Find(m);
    if (all == nullptr) continue;
    const double share = all->partial_outputs * Ratio(stay.rows[place].multiplies, all->multiplies);
    stay.long_rows.push_back({place, static_cast<Count>(std::llround(share))});
  }
}

// Outputs that earlier slabs reached are spills, and those that only this slab reaches are new.
OutputShare StayMeter::OutputsOf(const RowStream& rows, const Box& tile,
                                 const ListedStay::Run& run) {
  constexpr double kWorkPerGather = 15;
  StopIfAsked();
  const auto reached_by = [&](std::span<const Index> ks) {
    Count reached = 0;
    reach_.Add(
        ks, tile.rows, [](Index /*column*/) { return Index{0}; },
        [&](Index /*group*/, Count outputs) { reached += outputs; });
    work_ += kWorkPerGather * static_cast<double>(ks.size()) + static_cast<double>(reached);
    return static_cast<double>(reached);
  };
  OutputShare share;
  for (Count row = run.rows.begin; row < run.rows.end; ++row) {
    const std::span<const Index> ks = rows.Ks(row, row + 1);
    if (ks.empty()) continue;
    if (tile.k.begin > 0)
      share.spilled += reached_by(RowWithin(workload_.a(), rows.RowAt(row), {0, tile.k.begin}));
    share.fresh += reached_by(ks);
    reach_.Clear();
  }
  return share;
}

}  // namespace tailors::internal::row_wise
