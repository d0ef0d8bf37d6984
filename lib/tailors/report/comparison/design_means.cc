#include "tailors/report/comparison/design_means.h"

#include <algorithm>

#include "tailors/base/median.h"
#include "tailors/base/statistics.h"

namespace tailors::internal {
namespace {

using Rows = std::span<const ComparedRow* const>;

template <typename Figure>
std::vector<double> Listed(Rows rows, Figure figure) {
  std::vector<double> values;
  for (const ComparedRow* row : rows) values.push_back(static_cast<double>(figure(*row)));
  return values;
}

template <typename Figure>
double GeomeanOf(Rows rows, Figure figure) {
  return Geomean(Listed(rows, figure));
}

// The interval of a geometric mean: the means of the matrices' low ends and of their high ends. It
// is wide enough even if all the matrices err the same way.
template <typename Ends>
Interval MeanInterval(Rows rows, Ends ends) {
  return {GeomeanOf(rows, [&](const ComparedRow& row) { return ends(row)[0]; }),
          GeomeanOf(rows, [&](const ComparedRow& row) { return ends(row)[1]; })};
}

void PutSpeedups(Rows rows, ComparedDesign& design) {
  const std::vector<double> speedups =
      Listed(rows, [](const ComparedRow& row) { return row.gains->speedup; });
  design.speedup = Geomean(speedups);
  design.speedup_interval =
      MeanInterval(rows, [](const ComparedRow& row) { return row.gains->speedup_interval; });
  design.median_speedup = MedianOf(speedups);
  design.speedup_range = {std::ranges::min(speedups), std::ranges::max(speedups)};
  for (const ComparedRow* row : rows) {
    design.wins += row->gains->speedup_interval[0] > 1 ? 1U : 0U;
    design.losses += row->gains->speedup_interval[1] < 1 ? 1U : 0U;
  }
  if (!rows[0]->gains->speedup_if_free) return;
  design.speedup_if_free =
      GeomeanOf(rows, [](const ComparedRow& row) { return *row.gains->speedup_if_free; });
  design.speedup_if_free_interval = MeanInterval(
      rows, [](const ComparedRow& row) { return *row.gains->speedup_if_free_interval; });
}

std::array<double, 3> CostsOf(const ComparedDesign& design) {
  return {design.area_mm2, design.geomean_energy_pj, design.geomean_seconds};
}

}  // namespace

void PutMeans(Rows rows, ComparedDesign& design) {
  PutSpeedups(rows, design);
  design.energy_ratio =
      GeomeanOf(rows, [](const ComparedRow& row) { return row.gains->energy_ratio; });
  design.traffic_ratio =
      GeomeanOf(rows, [](const ComparedRow& row) { return row.gains->traffic_ratio; });
  design.median_tax_passes =
      MedianOf(Listed(rows, [](const ComparedRow& row) { return row.tax_passes; }));
  design.geomean_cycles = GeomeanOf(rows, [](const ComparedRow& row) { return row.cycles; });
  design.geomean_seconds = GeomeanOf(rows, [](const ComparedRow& row) { return row.seconds; });
  design.geomean_energy_pj = GeomeanOf(rows, [](const ComparedRow& row) { return row.energy_pj; });
}

// Designs are sorted by area, then energy, then time. A design can then be beaten only by an
// earlier one, and if it is, one on the front beats it too. So only the front is searched.
void MarkParetoFront(std::vector<ComparedDesign*> designs) {
  std::ranges::sort(designs, {}, [](const ComparedDesign* design) { return CostsOf(*design); });
  std::vector<std::array<double, 3>> front;
  for (ComparedDesign* design : designs) {
    const std::array<double, 3> own = CostsOf(*design);
    design->on_pareto_front = std::ranges::none_of(front, [&](const auto& other) {
      return other != own && other[1] <= own[1] && other[2] <= own[2];
    });
    if (design->on_pareto_front) front.push_back(own);
  }
}

}  // namespace tailors::internal
