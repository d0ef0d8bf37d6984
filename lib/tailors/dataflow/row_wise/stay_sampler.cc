// Draws a sample of the row-wise dataflow's stays, and measures each (stay_meter.h). A stay's
// chance has three equal parts: one follows its multiplies, one the nonzeros of A that stream past
// it, and one is the same for all stays. Where the stays are too many to list, groups of them are
// drawn first, and then stays within those.
#include "tailors/dataflow/row_wise/stay_sampler.h"

#include <numeric>

#include "tailors/dataflow/row_wise/stay_meter.h"

namespace tailors::internal::row_wise {
namespace {

// The first sample at the default budget: its stays, and the runs of rows whose outputs are counted
// in each.
constexpr double kFirstDraws = 12;
constexpr double kRunsPerStay = 24;
// Where this many nonzeros of A stream past the average tile of B, a still smaller sample comes
// first. It is enough if DRAM is seldom idle.
constexpr double kNonzerosOfALargeStay = 2'000'000;
constexpr double kFirstLargeDraws = 4;

}  // namespace

StaySampler::StaySampler(const OutputCounter& counter, const TilingTrace& tiles, const TilesOfB& b,
                         const StaySums& sums, const SampleBudget& budget, Count ways)
    : counter_(counter),
      tiles_(tiles),
      b_(b),
      sums_(sums),
      budget_(budget),
      ways_(ways),
      all_{0, sums.all.multiplies, sums.all.dram_a.nonzeros} {
  for (const StaySums::Group& group : sums.groups) all_.stays += group.size.stays;
}

// The shares of all stays add up to 1.
double StaySampler::ShareOf(const StaySize& size) const {
  const double even = Ratio(size.stays, all_.stays);
  return (Ratio(size.multiplies, all_.multiplies, even) + Ratio(size.a_nonzeros, all_.a_nonzeros) +
          even) /
         3;
}

std::vector<StaySampler::Stay> StaySampler::StaysIn(Span tile_rows) const {
  std::vector<Stay> stays;
  b_.VisitAll(tile_rows, [&](const TileOfB& tile) {
    StaySize size{1, 0, tiles_.a->pe.slabs[tile.slab].nonzeros};
    for (const GatheredRow row : tile.rows) size.multiplies += Count{row.nonzeros} * row.reads;
    if (size.a_nonzeros > 0) stays.push_back({tile.place, size});
  });
  return stays;
}

std::vector<StaySampler::Stay> StaySampler::DrawAmong(std::span<const Stay> stays, double draws,
                                                      Random random) const {
  std::vector<double> shares;
  shares.reserve(stays.size());
  for (const Stay& stay : stays) shares.push_back(ShareOf(stay.size));
  std::vector<Stay> drawn;
  for (const auto [item, weight] : DrawBySize(shares, ChanceForDraws(shares, draws), random))
    drawn.emplace_back(stays[item]).weight = weight;
  return drawn;
}

std::vector<StaySampler::Stay> StaySampler::Draw(double draws, Random random) const {
  std::vector<Stay> stays;
  for (Count tile = 0; tile < sums_.by_tile.size(); ++tile) {
    const StayTraffic& stay = sums_.by_tile[tile];
    if (stay.dram_a.nonzeros > 0)
      stays.push_back({tile, {1, stay.multiplies, stay.dram_a.nonzeros}});
  }
  if (!sums_.by_tile.empty()) return DrawAmong(stays, draws, random);

  std::vector<Span> groups;
  std::vector<double> shares;
  for (const StaySums::Group& group : sums_.groups) {
    if (group.size.stays == 0) continue;
    groups.push_back(group.tile_rows);
    shares.push_back(ShareOf(group.size));
  }
  const bool takes_all = draws >= static_cast<double>(all_.stays);
  const std::vector<Drawn> drawn = DrawBySize(shares, ChanceForDraws(shares, draws), random);
  const uint64_t seed = random.Next();
  std::vector<std::vector<Stay>> by_group(drawn.size());
  ParallelFor(drawn.size(), [&](size_t i) {
    const auto [group, weight] = drawn[i];
    const double within = takes_all ? draws : std::max(1.0, draws * weight * shares[group]);
    by_group[i] = DrawAmong(StaysIn(groups[group]), within, Random(seed, i));
    for (Stay& stay : by_group[i]) stay.weight *= weight;
  });
  for (const std::vector<Stay>& some : by_group)
    stays.insert(stays.end(), some.begin(), some.end());
  return stays;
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
  double draws = budget_.DrawsOf(level, kFirstDraws, static_cast<double>(all_.stays));
  if (level == SampleLevel::Glance() &&
      Ratio(all_.a_nonzeros, all_.stays) >= kNonzerosOfALargeStay &&
      budget_.blocks <= kUsualScheduleBudget)
    draws = std::min(draws, kFirstLargeDraws);
  const std::vector<Stay> drawn = Draw(draws, Random(budget_.SeedOf(level)));
  begin(drawn.size());
  if (drawn.empty()) return 0;

  const Pattern& grid = GridOfB(tiles_);
  std::vector<bool> slabs(grid.cols());
  for (const Stay& stay : drawn) slabs[grid.indices()[stay.b_tile]] = true;
  const SlabRows a_rows(counter_.workload().a(), std::get<Nest>(tiles_.a->cut).k, slabs);
  // Builds B's bitmaps before the parallel loop. Building them is parallel work itself, which a
  // thread must not start while it is using its StayMeter.
  if (!counter_.workload().b().dense()) counter_.Words();
  PerThread<StayMeter> meters;
  std::vector<double> works(drawn.size());
  ParallelFor(drawn.size(), [&](size_t i) {
    const auto [b_tile, size, weight] = drawn[i];
    // A stay that is a large share of the run gets more effort.
    const double effort =
        level.ScaleOfOutputs() * budget_.ScaleOf(0) * std::max(1.0, kFirstDraws * ShareOf(size));
    StayMeter& meter = meters.Local(counter_, tiles_, b_, a_rows, ways_);
    MeasuredStay stay =
        meter.Measure(b_tile, kRunsPerStay * effort, Random(budget_.SeedOf(level), 1 + b_tile));
    stay.weight = weight;
    works[i] = meter.TakeWork();
    take(i, std::move(stay));
  });
  return std::accumulate(works.begin(), works.end(), 0.0);
}

}  // namespace tailors::internal::row_wise
