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

// The nonempty rows of blocks, and what it costs to count each of them exactly.
struct BlockRows {
  std::vector<Index> rows;
  std::vector<double> steps;
  double all_steps = 0;
  double stays = 0;  // The part of `all_steps` for visiting stays, which no shortcut saves.
};

BlockRows ListBlockRows(const OutputCounter& counter, const TilingTrace& trace,
                        const Pattern& b_rows_by_slab) {
  const Pattern& grid = trace.a->pe.tiles.grid;
  const Axis& axis = std::get<Nest>(trace.a->cut).rows;
  const Workload& workload = counter.workload();
  const WordRows* const words = workload.b().dense() ? nullptr : &counter.Words();
  BlockRows list;
  for (Index row = 0; row < grid.rows(); ++row) {
    if (!grid.Row(row).empty()) list.rows.push_back(row);
  }
  list.steps.resize(list.rows.size());
  std::atomic<Count> all_stays = 0;
  ParallelRanges(list.rows.size(), 1 + list.rows.size() / 256, [&](size_t first, size_t last) {
    Count stays_in_range = 0;
    for (size_t i = first; i < last; ++i) {
      const Span rows = axis.SpanOf(list.rows[i]);
      const auto ks = workload.a().Rows(rows.begin, rows.end);
      Count stays = 0;
      for (const Index slab : grid.Row(list.rows[i])) stays += b_rows_by_slab.Row(slab).size();
      stays_in_range += stays;
      list.steps[i] = static_cast<double>(
          1 + stays + (words != nullptr ? words->Steps(ks) : ks.size() * trace.b->rows.parents()));
    }
    all_stays += stays_in_range;
  });
  list.all_steps = std::accumulate(list.steps.begin(), list.steps.end(), 0.0);
  list.stays = static_cast<double>(all_stays);
  return list;
}

OpenOutputs::Rows Sorted(double weight, const StaysByOutputs& levels) {
  OpenOutputs::Rows rows{weight, {}};
  rows.levels.reserve(levels.size());
  for (const auto& [outputs, stays] : levels) rows.levels.push_back({outputs, stays});
  std::ranges::sort(rows.levels, std::greater(), &OpenOutputs::Level::outputs);
  return rows;
}

// One count of the open outputs of a tiling.
class OpenOutputCount {
 public:
  OpenOutputCount(const OutputCounter& counter, const TilingTrace& trace, Count least_room)
      : counter_(counter),
        trace_(trace),
        room_(RoomOf(counter, trace, least_room)),
        b_rows_by_slab_(GlbRowsBySlab(*trace.b)),
        list_(ListBlockRows(counter, trace, b_rows_by_slab_)) {}

  // Counts every row of blocks. Returns nothing if `options` ask for a sample, or if the count
  // would pass their budget.
  std::optional<OpenOutputs> Exactly(const CountOptions& options) const {
    if (options.method == Counting::kSampled) return std::nullopt;
    FreshPlan plan = MakePlan();
    const auto budget = static_cast<double>(options.budget);
    if (options.method == Counting::kAuto && list_.all_steps > budget) {
      const std::optional<double> share = plan.ShareOfStepsLeft();
      if (!share || *share * list_.all_steps + list_.stays > budget) return std::nullopt;
      plan.LimitSteps(options.budget);
    } else if (room_.outputs == 0 && counter_.multiplies() >= counter_.workload().k()) {
      // This shortcut would save little where KnownRoom applies, or where the product is tiny.
      plan.SpareRowsWithoutRepeats();
    }
    PerThread<OpenOutputCounter> counters;
    StaysByOutputs all;
    std::mutex mutex;
    ParallelRanges(list_.rows.size(), 1 + list_.rows.size() / 256, [&](size_t first, size_t last) {
      if (plan.PassedItsLimit()) return;
      OpenOutputCounter& own =
          counters.Local(counter_, trace_, plan, b_rows_by_slab_, MultiplyNumbers(), room_);
      StaysByOutputs sum;
      for (size_t i = first; i < last; ++i)
        own.CountRow(list_.rows[i], {},
                     [&](const RowLevels& levels) { AddStays(levels.stays, sum); });
      plan.AddSteps(own.EndTask());
      const std::lock_guard lock(mutex);
      AddStays(sum, all);
    });
    if (plan.PassedItsLimit()) return std::nullopt;
    return OpenOutputs{{Sorted(1, all)}};
  }

  // Costly rows of blocks are more likely to be drawn, and get more of the sampled multiplies or
  // GLB slabs.
  OpenOutputs FromASample(const CountOptions& options) const {
    // The samples are sized from `options.min_rows`, by these two factors. Most of the error is
    // between the rows of blocks, so a sample that is larger than usual draws fewer multiplies in
    // each.
    constexpr Count kRowsPerBlockRow = 32;
    constexpr double kMultipliesPerRow = 256;
    const double block_rows = Ratio(options.min_rows, kRowsPerBlockRow);
    const double multiplies =
        kMultipliesPerRow * static_cast<double>(options.min_rows) /
        std::sqrt(std::max(1.0, Ratio(options.min_rows, CountOptions().min_rows)));
    Random random(options.seed);
    const std::vector<Drawn> drawn =
        DrawBySize(list_.steps, ChanceForDraws(list_.steps, block_rows), random);
    const MultiplyNumbers numbers =
        counter_.workload().b().dense() ? MultiplyNumbers() : counter_.Numbering();
    const FreshPlan plan = MakePlan();

    PerThread<OpenOutputCounter> counters;
    std::vector<std::vector<OpenOutputs::Rows>> by_chance(drawn.size());
    std::vector<double> variances(drawn.size());
    StaysByOutputs certain;
    std::mutex mutex;
    ParallelFor(drawn.size(), [&](size_t i) {
      const Index row = list_.rows[drawn[i].item];
      const double steps = list_.steps[drawn[i].item];
      const double share = drawn[i].weight * steps / list_.all_steps;
      const RowEffort effort{multiplies * share, numbers.before.empty() ? 0 : steps,
                             std::max(1.0, std::round(block_rows * share)),
                             Random(options.seed, 1 + row)};
      counters.Local(counter_, trace_, plan, b_rows_by_slab_, numbers, room_)
          .CountRow(row, effort, [&](const RowLevels& levels) {
            const double weight = drawn[i].weight * levels.weight;
            variances[i] += weight * weight * levels.variance;
            if (weight > 1) return by_chance[i].push_back(Sorted(weight, levels.stays));
            const std::lock_guard lock(mutex);
            AddStays(levels.stays, certain);
          });
    });
    OpenOutputs open;
    for (std::vector<OpenOutputs::Rows>& parts : by_chance)
      std::ranges::move(parts, std::back_inserter(open.parts));
    open.parts.push_back(Sorted(1, certain));
    const double variance = std::accumulate(variances.begin(), variances.end(), 0.0);
    open.half_width = Estimate::Around(kNormal95 * std::sqrt(variance), 0).value;
    return open;
  }

 private:
  static void AddStays(const StaysByOutputs& more, StaysByOutputs& sum) {
    for (const auto& [outputs, stays] : more) sum[outputs] += stays;
  }

  FreshPlan MakePlan() const {
    return {counter_, std::get<Nest>(trace_.a->cut).k, std::get<Nest>(trace_.b->cut).rows.Outer()};
  }

  const OutputCounter& counter_;
  const TilingTrace& trace_;
  KnownRoom room_;
  Pattern b_rows_by_slab_;
  BlockRows list_;
};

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
  const OpenOutputCount count(counter, trace, least_room);
  std::optional<OpenOutputs> exact = count.Exactly(options);
  return exact ? *std::move(exact) : count.FromASample(options);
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
