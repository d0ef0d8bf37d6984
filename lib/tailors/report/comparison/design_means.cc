#include "tailors/report/comparison/design_means.h"

#include <algorithm>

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

// The means of the ends of the matrices' intervals. That holds even if all of them err the same
// way.
template <typename Ends>
Interval MeanInterval(Rows rows, Ends ends) {
  return {GeomeanOf(rows, [&](const ComparedRow& row) { return ends(row)[0]; }),
          GeomeanOf(rows, [&](const ComparedRow& row) { return ends(row)[1]; })};
}

double MedianOf(std::vector<double> values) {
  std::ranges::sort(values);
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

// One figure of a row, in its parts.
struct Stack {
  double total = 0;
  Interval interval{};
  std::vector<StackedMean::Part> parts{};  // Each `share` is still in the figure's own unit.
};

Stack TimeOf(const ComparedRow& row) {
  Stack stack{static_cast<double>(row.cycles), row.cycles_interval};
  for (size_t i = 0; i < kActivities.size(); ++i)
    stack.parts.push_back({kActivities[i].key, static_cast<double>(row.cycles_spent.parts[i])});
  return stack;
}

Stack TrafficOf(const ComparedRow& row) {
  const auto [a, b, spilled, z] = row.bytes.dram;
  const double counts_outputs = row.dram_bytes > a + b ? 1 : 0;
  return {static_cast<double>(row.dram_bytes),
          row.dram_bytes_interval,
          {{"a", static_cast<double>(a)},
           {"b", static_cast<double>(b)},
           {"spilled", counts_outputs * static_cast<double>(spilled)},
           {"z", counts_outputs * static_cast<double>(z)}}};
}

Stack EnergyOf(const ComparedRow& row) {
  Stack stack{row.energy_pj, row.energy_interval};
  for (size_t i = 0; i < kComponents.size(); ++i)
    stack.parts.push_back({kComponents[i], row.energy_pj_by.picojoules[i]});
  return stack;
}

// The interval is that of the design's own figure: the baseline's is only the unit of the axis.
StackedMean MeanOf(Stack (*stack_of)(const ComparedRow&), Rows rows, Rows of_baseline) {
  StackedMean mean;
  std::array<GeometricMean, 3> ratios;
  Count counted = 0;
  for (size_t i = 0; i < rows.size(); ++i) {
    const Stack stack = stack_of(*rows[i]);
    const double unit = stack_of(*of_baseline[i]).total;
    ratios[0].Add(Ratio(stack.total, unit, 1));
    for (size_t end = 0; end < 2; ++end) ratios[1 + end].Add(Ratio(stack.interval[end], unit, 1));
    counted += stack.total > 0 ? 1U : 0U;
    mean.parts.resize(stack.parts.size());
    for (size_t part = 0; part < stack.parts.size(); ++part) {
      mean.parts[part].name = stack.parts[part].name;
      mean.parts[part].share += Ratio(stack.parts[part].share, stack.total);
    }
  }
  for (StackedMean::Part& part : mean.parts) part.share = Ratio(part.share, counted);
  mean.over_baseline = ratios[0].value();
  mean.interval = {ratios[1].value(), ratios[2].value()};
  return mean;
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

void PutMeans(Rows rows, Rows of_baseline, ComparedDesign& design) {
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
  design.time = MeanOf(TimeOf, rows, of_baseline);
  design.traffic = MeanOf(TrafficOf, rows, of_baseline);
  design.energy = MeanOf(EnergyOf, rows, of_baseline);
}

// In rising order of their costs, a design can be beaten only by one before it, and then also by
// one on the front.
void MarkParetoFront(std::span<ComparedDesign> designs) {
  std::vector<ComparedDesign*> sorted;
  for (ComparedDesign& design : designs) sorted.push_back(&design);
  std::ranges::sort(sorted, {}, [](const ComparedDesign* design) { return CostsOf(*design); });
  std::vector<std::array<double, 3>> front;
  for (ComparedDesign* design : sorted) {
    const std::array<double, 3> own = CostsOf(*design);
    design->on_pareto_front = std::ranges::none_of(front, [&](const auto& other) {
      return other != own && other[1] <= own[1] && other[2] <= own[2];
    });
    if (design->on_pareto_front) front.push_back(own);
  }
}

}  // namespace tailors::internal
