// Counts the partial outputs that overflow the GLB, in two steps.
//
// CountOpenOutputs() reads the matrix, and makes a histogram of how many outputs are open at the
// start of each stay of A's PE tiles. It covers all rows of blocks, or a sample that favours the
// costly ones; open_row.h does each row. OverflowOf() then needs only that histogram: a stay that
// begins with more open outputs than the row's share spills the difference.
#include "tailors/dataflow/inner/gangs/open_outputs.h"

#include <mutex>
#include <numeric>

#include "tailors/base/weighted_sample.h"
#include "tailors/dataflow/inner/gangs/gang_list.h"
#include "tailors/dataflow/inner/gangs/open_row.h"
#include "tailors/dataflow/inner/gangs/rules.h"

namespace tailors::internal::inner {
namespace {

// What it costs to count each row of blocks exactly.
std::vector<double> StepsByBlockRow(const OutputCounter& counter, const TilingTrace& trace,
                                    const std::vector<std::vector<Index>>& b_rows_by_slab) {
  const Pattern& grid = trace.a->pe.tiles.grid;
  const Axis& rows = std::get<Nest>(trace.a->cut).rows;
  const Workload& workload = counter.workload();
  const WordRows* const words = workload.b().dense() ? nullptr : &counter.Words();
  std::vector<double> steps(grid.rows());
  ParallelRanges(grid.rows(), 16, [&](size_t first, size_t last) {
    for (auto row = static_cast<Index>(first); row < last; ++row) {
      const auto ks = workload.a().Rows(rows.SpanOf(row).begin, rows.SpanOf(row).end);
      Count sum = words != nullptr ? words->Steps(ks) : ks.size() * trace.b->rows.parents();
      for (const Index slab : grid.Row(row)) sum += b_rows_by_slab[slab].size();
      steps[row] = 1 + static_cast<double>(sum);
    }
  });
  return steps;
}

OpenOutputs::Rows Sorted(double weight, const StaysByOutputs& levels) {
  OpenOutputs::Rows rows{weight, {}};
  rows.levels.reserve(levels.size());
  for (const auto& [outputs, stays] : levels) rows.levels.push_back({outputs, stays});
  std::ranges::sort(rows.levels, std::greater(), &OpenOutputs::Level::outputs);
  return rows;
}

}  // namespace

Count ShareOfARow(const TilingTrace& trace, const Architecture& architecture) {
  return OutputsPerRow(trace.a->rows.ChildrenOf(0).size(), architecture);
}

bool MayOverflow(const TilingTrace& trace, const Architecture& architecture) {
  return architecture.glb_outputs != Architecture::kUnlimitedOutputs &&
         !KindOf(trace, architecture).strips &&
         Count{trace.tiling.pe.m} * trace.tiling.glb.n > ShareOfARow(trace, architecture);
}

OpenOutputs CountOpenOutputs(const OutputCounter& counter, const TilingTrace& trace,
                             const CountOptions& options, Count least_room) {
  const KnownRoom room = RoomOf(counter, trace, least_room);
  const std::vector<std::vector<Index>> b_rows_by_slab = GlbRowsBySlab(*trace.b);
  const std::vector<double> steps = StepsByBlockRow(counter, trace, b_rows_by_slab);
  const double all_steps = std::accumulate(steps.begin(), steps.end(), 0.0);
  const bool samples =
      options.method == Counting::kSampled ||
      (options.method == Counting::kAuto && all_steps > static_cast<double>(options.budget));
  // Costly rows of blocks are more likely to be drawn, and get more of the sampled multiplies. Both
  // samples are sized from `options.min_rows`, by these two factors.
  constexpr Count kRowsPerBlockRow = 32;
  constexpr double kMultipliesPerRow = 256;
  const double block_rows =
      samples ? Ratio(options.min_rows, kRowsPerBlockRow) : static_cast<double>(steps.size());
  const double multiplies = kMultipliesPerRow * static_cast<double>(options.min_rows);
  Random random(options.seed);
  const std::vector<Drawn> drawn = DrawBySize(steps, ChanceForDraws(steps, block_rows), random);
  const MultiplyNumbers numbers =
      samples && !counter.workload().b().dense() ? counter.Numbering() : MultiplyNumbers();

  PerThread<OpenOutputCounter> counters;
  std::vector<OpenOutputs::Rows> by_chance(drawn.size());
  std::vector<double> variances(drawn.size());
  StaysByOutputs certain;
  std::mutex mutex;
  ParallelFor(drawn.size(), [&](size_t i) {
    const auto [row, weight] = drawn[i];
    const RowEffort effort{multiplies * weight * steps[row] / all_steps,
                           numbers.before.empty() ? 0 : steps[row], Random(options.seed, 1 + row)};
    const RowLevels levels = counters.Local(counter, trace, b_rows_by_slab, numbers, room)
                                 .CountRow(static_cast<Index>(row), effort);
    variances[i] = weight * weight * levels.variance;
    if (weight > 1) {
      by_chance[i] = Sorted(weight, levels.stays);
      return;
    }
    const std::lock_guard lock(mutex);
    for (const auto& [outputs, stays] : levels.stays) certain[outputs] += stays;
  });
  std::erase_if(by_chance, [](const OpenOutputs::Rows& rows) { return rows.weight <= 1; });
  by_chance.push_back(Sorted(1, certain));
  const double variance = std::accumulate(variances.begin(), variances.end(), 0.0);
  return {std::move(by_chance), Estimate::Around(kNormal95 * std::sqrt(variance), 0).value};
}

Estimate OverflowOf(const TilingTrace& trace, const Architecture& architecture) {
  if (!CountsOf(trace).open_outputs || !MayOverflow(trace, architecture)) return Estimate::Exact(0);
  const Count share = ShareOfARow(trace, architecture);
  const std::vector<OpenOutputs::Rows>& parts = CountsOf(trace).open_outputs->parts;
  WeightedTotal total;
  Count spilled = 0;
  for (const OpenOutputs::Rows& part : parts) {
    spilled = 0;
    for (const OpenOutputs::Level& level : part.levels) {
      if (level.outputs <= share) break;
      spilled = Saturated(spilled + Wide{level.outputs - share} * level.stays);
    }
    total.Add(static_cast<double>(spilled), part.weight);
  }
  if (!CountsOf(trace).open_outputs->sampled()) return Estimate::Exact(spilled);
  return Estimate::Around(
      total.total(), std::hypot(total.half_width(),
                                static_cast<double>(CountsOf(trace).open_outputs->half_width)));
}

}  // namespace tailors::internal::inner
