#include "tailors/dataflow/inner/gangs/open_outputs.h"

#include <mutex>
#include <numeric>

#include "absl/container/flat_hash_map.h"
#include "tailors/base/job.h"
#include "tailors/base/weighted_sample.h"
#include "tailors/dataflow/inner/gangs/gang_list.h"
#include "tailors/dataflow/inner/gangs/rules.h"
#include "tailors/product/row_reach.h"

namespace tailors::internal::inner {
namespace {

using StaysByOutputs = absl::flat_hash_map<Count, Count>;

// For each PE slab, the GLB rows in which B has a tile of it.
std::vector<std::vector<Index>> GlbRowsBySlab(const OperandTrace& b) {
  std::vector<std::vector<Index>> rows(b.slabs.tiles());
  for (Index row = 0; row < b.rows.tiles(); ++row) {
    for (const Index slab : b.pe.tiles.grid.Row(row)) {
      if (rows[slab].empty() || rows[slab].back() != b.rows.parent[row])
        rows[slab].push_back(b.rows.parent[row]);
    }
  }
  return rows;
}

// What shows that a row of blocks cannot overflow in a GLB slab.
struct KnownRoom {
  Count outputs = 0;           // 0 if none is known.
  Buffer<Index> longest_part;  // For each row of B, its most nonzeros in one GLB tile.
};

KnownRoom RoomOf(const OutputCounter& counter, const TilingTrace& trace, Count outputs) {
  const Workload& workload = counter.workload();
  if (outputs == 0 || workload.b().dense()) return {};
  // Few rows would be spared if the average one has more multiplies in a pair of GLB tiles.
  const Wide pairs =
      Wide{trace.a->rows.tiles()} * trace.a->slabs.parents() * trace.b->rows.parents();
  if (Ratio(counter.multiplies(), pairs) > static_cast<double>(outputs)) return {};
  const Pattern& b = workload.b_by_k();
  const Axis& n = std::get<Nest>(trace.b->cut).rows;
  KnownRoom room{outputs, Buffer<Index>(b.rows())};
  ParallelRanges(b.rows(), 4096, [&](size_t first, size_t last) {
    for (auto k = static_cast<Index>(first); k < last; ++k) {
      Index longest = 0;
      Index length = 0;
      Index n1 = kMaxIndex;
      for (const Index column : b.Row(k)) {
        length = std::exchange(n1, n.OuterOf(column)) == n.OuterOf(column) ? length + 1 : 1;
        longest = std::max(longest, length);
      }
      room.longest_part[k] = longest;
    }
  });
  return room;
}

// What one row of blocks has open.
struct RowLevels {
  StaysByOutputs stays;
  double variance = 0;  // Of the sum of all its levels, where those are estimates.
};

// How a row of blocks may be estimated from single multiplies.
struct RowEffort {
  double draws = 0;
  // The cost of counting it, which a sample must stay below. 0 for no sample.
  double exact_steps = 0;
  Random random{0};
};

// One thread's.
class OpenOutputCounter {
 public:
  OpenOutputCounter(const OutputCounter& counter, const TilingTrace& trace,
                    const std::vector<std::vector<Index>>& b_rows_by_slab, MultiplyNumbers numbers,
                    const KnownRoom& room)
      : workload_(counter.workload()),
        room_(room),
        numbers_(numbers),
        a_(*trace.a),
        n_(std::get<Nest>(trace.b->cut).rows),
        b_rows_by_slab_(b_rows_by_slab),
        reach_(counter),
        first_of_slab_(a_.slabs.tiles()),
        is_last_(a_.slabs.tiles()),
        most_open_(a_.slabs.parents()),
        open_(trace.b->rows.parents()),
        open_so_far_(open_.size()) {}

  RowLevels CountRow(Index block_row, RowEffort effort) {
    const std::span<const Index> slabs = a_.pe.tiles.grid.Row(block_row);
    Count stays = 0;
    Count pairs = 0;  // Of GLB tiles, roughly.
    for (size_t i = 0; i < slabs.size(); ++i) {
      first_of_slab_[slabs[i]] = std::exchange(stays, stays + b_rows_by_slab_[slabs[i]].size());
      is_last_[slabs[i]] =
          i + 1 == slabs.size() || a_.slabs.parent[slabs[i + 1]] != a_.slabs.parent[slabs[i]];
      pairs += is_last_[slabs[i]] ? b_rows_by_slab_[slabs[i]].size() : 0;
    }
    fresh_.assign(stays, 0);
    effort.draws = std::max(effort.draws, kLeastDrawsPerPair * static_cast<double>(pairs));
    const Count stride = DrawFresh(block_row, effort);
    if (stride == 0) {
      BoundOpenOutputs(block_row);
      CountFresh(block_row);
    }

    RowLevels levels;
    size_t first = 0;
    for (size_t i = 0; i < slabs.size(); ++i) {
      if (stride == 0 && HasRoom(slabs[i])) {
        first = i + 1;
        continue;
      }
      Count stay = first_of_slab_[slabs[i]];
      for (const Index n1 : b_rows_by_slab_[slabs[i]]) {
        if (open_[n1] > 0) ++levels.stays[open_[n1]];
        // A draw counts in each later level, and so adds the square of their number.
        levels.variance +=
            static_cast<double>(stride) * (2 * open_so_far_[n1] + static_cast<double>(open_[n1]));
        open_so_far_[n1] += static_cast<double>(open_[n1]);
        open_[n1] += fresh_[stay++];
      }
      for (; is_last_[slabs[i]] && first <= i; ++first) {
        for (const Index n1 : b_rows_by_slab_[slabs[first]]) {
          open_[n1] = 0;
          open_so_far_[n1] = 0;
        }
      }
    }
    return levels;
  }

 private:
  // Noise in a level near the room overstates what overflows; with these, by under half a percent.
  static constexpr double kLeastDrawsPerPair = 32;

  // Estimates what CountFresh() counts, and returns the multiplies that a draw stands for; or 0, if
  // counting is the cheaper. Where few multiplies are the first to reach their outputs, it draws
  // more.
  Count DrawFresh(Index block_row, RowEffort effort) {
    constexpr double kStepsPerDraw = 40;
    constexpr double kLeastShareFirst = 0.25;
    const Span rows = std::get<Nest>(a_.cut).rows.SpanOf(block_row);
    for (double draws = effort.draws; draws * kStepsPerDraw < effort.exact_steps; draws *= 4) {
      const auto stride = static_cast<Count>(
          1 + Ratio(numbers_.before[rows.end] - numbers_.before[rows.begin], draws));
      if (DrawEvery(stride, rows, effort.random) >= kLeastShareFirst * effort.draws) return stride;
      std::ranges::fill(fresh_, 0);
    }
    return 0;
  }

  // Returns how many of the draws were first.
  double DrawEvery(Count stride, Span rows, Random& random) {
    constexpr size_t kBatch = 2048;
    const Axis& k = std::get<Nest>(a_.cut).k;
    if (!drawer_) drawer_.emplace(workload_, numbers_, k.outer());
    const Count end = numbers_.before[rows.end];
    double found = 0;
    std::vector<Count> numbers;
    for (Count first = numbers_.before[rows.begin]; first < end; numbers.clear()) {
      StopIfAsked();
      for (; first < end && numbers.size() < kBatch; first += stride) {
        if (const Count number = first + random.Below(stride); number < end)
          numbers.push_back(number);
      }
      for (const DrawnOutput& output : drawer_->FirstAmong(numbers)) {
        const Index slab = k.TileOf(output.k);
        fresh_[first_of_slab_[slab] +
               CountBelow<Index>(b_rows_by_slab_[slab], n_.OuterOf(output.column))] += stride;
        ++found;
      }
    }
    return found;
  }

  void BoundOpenOutputs(Index block_row) {
    if (room_.outputs == 0) return;
    for (const Index slab : a_.pe.tiles.grid.Row(block_row)) most_open_[a_.slabs.parent[slab]] = 0;
    const Nest& nest = std::get<Nest>(a_.cut);
    const Span rows = nest.rows.SpanOf(block_row);
    for (Index row = rows.begin; row < rows.end; ++row) {
      Index k1 = kMaxIndex;
      Index unreached = 0;  // Of the row's columns in one GLB tile.
      for (const Index k : workload_.a().Row(row)) {
        if (is_last_[nest.k.TileOf(k)]) continue;
        if (std::exchange(k1, nest.k.OuterOf(k)) != nest.k.OuterOf(k)) unreached = n_.outer();
        const Index reached = std::min(unreached, room_.longest_part[k]);
        unreached -= reached;
        most_open_[k1] += reached;
      }
    }
  }

  bool HasRoom(Index slab) const {
    return room_.outputs > 0 && most_open_[a_.slabs.parent[slab]] <= room_.outputs;
  }

  // For each stay, the outputs that it is the first of its pair of GLB tiles to reach.
  void CountFresh(Index block_row) {
    const Nest& nest = std::get<Nest>(a_.cut);
    const Span rows = nest.rows.SpanOf(block_row);
    for (Index row = rows.begin; row < rows.end; ++row) {
      if (row + 1 < rows.end) reach_.Prefetch(workload_.a().Row(row + 1));
      Index k1 = kMaxIndex;
      for (std::span<const Index> rest = workload_.a().Row(row); !rest.empty();) {
        const Index slab = nest.k.TileOf(rest[0]);
        const auto end = std::ranges::lower_bound(rest, nest.k.SpanOf(slab).end);
        if (std::exchange(k1, a_.slabs.parent[slab]) != a_.slabs.parent[slab]) reach_.Clear();
        if (!is_last_[slab] && !HasRoom(slab)) Reach(slab, {rest.begin(), end});
        rest = {end, rest.end()};
      }
    }
  }

  void Reach(Index slab, std::span<const Index> ks) {
    const std::vector<Index>& n1s = b_rows_by_slab_[slab];
    Count* const fresh = fresh_.data() + first_of_slab_[slab];
    const auto n1_of = [n = n_](Index column) { return n.OuterOf(column); };
    if (n1s.size() == open_.size()) {  // B has a tile in every row.
      return reach_.Add(ks, {0, workload_.n()}, n1_of,
                        [fresh](Index n1, Count outputs) { fresh[n1] += outputs; });
    }
    size_t at = 0;
    reach_.Add(ks, {0, workload_.n()}, n1_of, [&](Index n1, Count outputs) {
      if (n1s[at] != n1) at = CountBelow<Index>(n1s, n1);
      fresh[at] += outputs;
    });
  }

  const Workload& workload_;
  const KnownRoom& room_;
  MultiplyNumbers numbers_;
  std::optional<MultiplyDrawer> drawer_;
  const OperandTrace& a_;
  Axis n_;
  const std::vector<std::vector<Index>>& b_rows_by_slab_;
  RowReach reach_;
  std::vector<Count> first_of_slab_;  // These two are by slab, for the row of blocks in hand.
  std::vector<bool> is_last_;         // In its GLB tile.
  std::vector<Count> most_open_;  // By GLB slab: a bound on that row's, in any pair of GLB tiles.
  std::vector<Count> fresh_;
  std::vector<Count> open_;          // These two are by n1.
  std::vector<double> open_so_far_;  // The sum of its levels in the pair of GLB tiles in hand.
};

// What counting each row of blocks costs.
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
  // The costly rows are the likelier to be drawn, and have more of the single multiplies.
  const double block_rows =
      samples ? Ratio(options.min_rows, 32) : static_cast<double>(steps.size());
  const double multiplies = 256 * static_cast<double>(options.min_rows);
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
  if (!trace.schedule.open_outputs || !MayOverflow(trace, architecture)) return Estimate::Exact(0);
  const Count share = ShareOfARow(trace, architecture);
  const std::vector<OpenOutputs::Rows>& parts = trace.schedule.open_outputs->parts;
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
  if (!trace.schedule.open_outputs->sampled()) return Estimate::Exact(spilled);
  return Estimate::Around(
      total.total(),
      std::hypot(total.half_width(), static_cast<double>(trace.schedule.open_outputs->half_width)));
}

}  // namespace tailors::internal::inner
