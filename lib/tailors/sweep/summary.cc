#include "tailors/sweep/summary.h"

namespace tailors::internal {

void GridMeans::Add(size_t point, const RunResult& run) {
  auto& [means, variants, ratios] = points_[point];
  if (means.matrices++ == 0) {
    means.settings = run.settings;
    for (const VariantResult& result : run.results) means.variants.push_back({result.variant});
    for (const Gain& gain : run.ratios) means.ratios.push_back({gain.variant, gain.baseline});
    variants.resize(run.results.size());
    ratios.resize(run.ratios.size());
  }
  for (size_t i = 0; i < std::min(run.results.size(), variants.size()); ++i) {
    const VariantResult& result = run.results[i];
    variants[i].time.Add(static_cast<double>(result.cycles));
    variants[i].energy.Add(result.energy_pj);
    if (!result.chosen_y) continue;
    const double y = *result.chosen_y;
    const auto [least, most] = means.variants[i].chosen_y.value_or(std::array{y, y});
    means.variants[i].chosen_y = {std::min(least, y), std::max(most, y)};
  }
  for (size_t i = 0; i < std::min(run.ratios.size(), ratios.size()); ++i) {
    ratios[i].time.Add(run.ratios[i].speedup);
    ratios[i].energy.Add(run.ratios[i].energy_ratio);
    for (size_t end = 0; end < 2; ++end) ratios[i].ends[end].Add(run.ratios[i].Interval()[end]);
  }
  AddNotes(NotesOf(run), means.notes);
}

std::vector<PointMeans> GridMeans::Points() const {
  std::vector<PointMeans> all;
  for (const auto& [index, point] : points_) {
    PointMeans& means = all.emplace_back(point.means);
    for (size_t i = 0; i < point.variants.size(); ++i) {
      means.variants[i].geomean_cycles = point.variants[i].time.value();
      means.variants[i].geomean_energy_pj = point.variants[i].energy.value();
    }
    for (size_t i = 0; i < point.ratios.size(); ++i) {
      means.ratios[i].geomean_speedup = point.ratios[i].time.value();
      means.ratios[i].geomean_energy_ratio = point.ratios[i].energy.value();
      means.ratios[i].geomean_speedup_interval = {point.ratios[i].ends[0].value(),
                                                  point.ratios[i].ends[1].value()};
    }
  }
  return all;
}

}  // namespace tailors::internal
