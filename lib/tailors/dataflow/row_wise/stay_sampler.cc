// Draws a sample of the row-wise dataflow's stays, and measures each (stay_meter.h). A stay's
// chance has three equal parts: one follows its multiplies, one the nonzeros of A that stream past
// it, and one is the same for all stays.
#include "tailors/dataflow/row_wise/stay_sampler.h"

#include <numeric>

#include "tailors/dataflow/row_wise/stay_meter.h"

namespace tailors::internal::row_wise {
namespace {

// The first sample at the default budget: its stays, and the runs of rows whose outputs are counted
// in each.
constexpr double kFirstDraws = 12;
constexpr double kRunsPerStay = 24;
// Where so much of A streams past each tile of B, a still smaller sample comes first. It is enough
// if DRAM is seldom idle.
constexpr double kNonzerosOfALargeStay = 2'000'000;
constexpr double kFirstLargeDraws = 4;

}  // namespace

StaySampler::StaySampler(const OutputCounter& counter, const TilingTrace& tiles,
                         const Gathers& gathers, const SampleBudget& budget, Count ways)
    : counter_(counter), tiles_(tiles), budget_(budget), ways_(ways) {
  const TileSet& b = tiles.b->glb.tiles;
  for (Count tile = 0; tile < b.size(); ++tile) {
    const Count nonzeros = tiles.a->pe.slabs[b.grid.indices()[tile]].nonzeros;
    if (nonzeros == 0) continue;
    stays_.push_back({tile});
    for (const Gathers::Row row : gathers.RowsOf(tile))
      stays_.back().multiplies += Count{row.nonzeros} * row.reads;
    shares_.push_back(static_cast<double>(nonzeros));
  }
  const double nonzeros = std::accumulate(shares_.begin(), shares_.end(), 0.0);
  nonzeros_of_a_stay_ = Ratio(nonzeros, stays_.size());
  for (size_t i = 0; i < stays_.size(); ++i) {
    const double even = Ratio(1, stays_.size());
    shares_[i] =
        (Ratio(stays_[i].multiplies, counter.multiplies(), even) + shares_[i] / nonzeros + even) /
        3;
  }
}

StaySample StaySampler::Sample(SampleLevel level) const {
  StaySample sample{level, 0, {}};
  sample.work = Measure(
      level, [&](size_t size) { sample.drawn.resize(size); },
      [&](size_t i, MeasuredStay stay) { sample.drawn[i] = std::move(stay); });
  return sample;
}

double StaySampler::Measure(SampleLevel level, absl::FunctionRef<void(size_t)> begin,
                            absl::FunctionRef<void(size_t, MeasuredStay)> take) const {
  double draws = budget_.DrawsOf(level, kFirstDraws, static_cast<double>(stays_.size()));
  if (level == SampleLevel::Glance() && nonzeros_of_a_stay_ >= kNonzerosOfALargeStay &&
      budget_.blocks <= kUsualScheduleBudget)
    draws = std::min(draws, kFirstLargeDraws);
  Random random(budget_.SeedOf(level));
  const std::vector<Drawn> drawn = DrawBySize(shares_, ChanceForDraws(shares_, draws), random);
  begin(drawn.size());
  if (drawn.empty()) return 0;

  const Pattern& grid = tiles_.b->glb.tiles.grid;
  std::vector<bool> slabs(grid.cols());
  for (const Drawn each : drawn) slabs[grid.indices()[stays_[each.item].b_tile]] = true;
  const SlabRows a_rows(counter_.workload().a(), std::get<Nest>(tiles_.a->cut).k, slabs);
  // Builds B's bitmaps before the parallel loop. Building them is parallel work itself, which a
  // thread must not start while it is using its StayMeter.
  if (!counter_.workload().b().dense()) counter_.Words();
  PerThread<StayMeter> meters;
  std::vector<double> works(drawn.size());
  ParallelFor(drawn.size(), [&](size_t i) {
    const auto [item, weight] = drawn[i];
    // A stay that is a large share of the run gets more effort.
    const double effort =
        level.ScaleOfOutputs() * budget_.ScaleOf(0) * std::max(1.0, kFirstDraws * shares_[item]);
    StayMeter& meter = meters.Local(counter_, tiles_, a_rows, ways_);
    MeasuredStay stay =
        meter.Measure(stays_[item].b_tile, stays_[item].multiplies, kRunsPerStay * effort,
                      Random(budget_.SeedOf(level), 1 + stays_[item].b_tile));
    stay.weight = weight;
    works[i] = meter.TakeWork();
    take(i, std::move(stay));
  });
  return std::accumulate(works.begin(), works.end(), 0.0);
}

}  // namespace tailors::internal::row_wise
