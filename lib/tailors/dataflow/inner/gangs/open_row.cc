// Finds how many partial outputs one row of blocks has open at the start of each stay.
//
// A PE tile of A has a stay for each GLB tile of B that has a PE tile in its slab. The first step
// finds each stay's *fresh* outputs: those that it is the first in its pair of GLB tiles to reach.
// They are counted by a symbolic product, or estimated from a sample of the multiplies if that is
// cheaper. The outputs open at a stay are then the sum of the fresh outputs of the row's earlier
// stays in the same pair. The exact count skips GLB slabs in which a bound shows that the row
// cannot overflow. Where neither way is cheap, a sample of the row's GLB slabs is counted.
#include "tailors/dataflow/inner/gangs/open_row.h"

#include "tailors/base/job.h"
#include "tailors/base/search.h"
#include "tailors/base/weighted_sample.h"
#include "tailors/matrix/compress.h"
#include "tailors/tiling/occupancy.h"
#include "tailors/tiling/slab_sums.h"

namespace tailors::internal::inner {

namespace {

// The least draws for each pair of GLB tiles. Noise in a level that is near the room overstates the
// overflow, but with this many draws by less than half a percent.
constexpr double kLeastDrawsPerPair = 32;
// In a sample, a row that takes this many steps and spans this many GLB slabs is not counted whole.
constexpr double kStepsOfACostlyRow = 200'000;
constexpr Index kManyGlbSlabs = 8;

}  // namespace

Pattern GlbRowsBySlab(const OperandTrace& b) {
  const Pattern& grid = b.pe.tiles.grid;
  Buffer<Count> offsets(size_t{b.rows.parents()} + 1, 0);
  Buffer<Index> slabs;
  slabs.reserve(grid.nonzeros());
  SlabSums<Index> met(grid.cols());
  for (Index row = 0; row < grid.rows(); ++row) {
    met.Add([&](auto add) {
      for (const Index slab : grid.Row(row)) add(slab, 1);
    });
    if (row + 1 < grid.rows() && b.rows.parent[row + 1] == b.rows.parent[row]) continue;
    met.Drain([&](Index slab, Index /*sum*/) { slabs.push_back(slab); });
    offsets[b.rows.parent[row] + 1] = slabs.size();
  }
  return Transpose(Pattern(grid.cols(), std::move(offsets), std::move(slabs)));
}

KnownRoom RoomOf(const OutputCounter& counter, const TilingTrace& trace, Count outputs) {
  const Workload& workload = counter.workload();
  // With fewer multiplies than B has rows, the proof would take longer than the count.
  if (outputs == 0 || workload.b().dense() || counter.multiplies() < workload.k()) return {};
  // The proof would seldom succeed if the average row of blocks has more multiplies in a pair of
  // GLB tiles than it has room for outputs.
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

OpenOutputCounter::OpenOutputCounter(const OutputCounter& counter, const TilingTrace& trace,
                                     const FreshPlan& plan, const Pattern& b_rows_by_slab,
                                     MultiplyNumbers numbers, const KnownRoom& room)
    : workload_(counter.workload()),
      room_(room),
      numbers_(numbers),
      a_(*trace.a),
      k_(std::get<Nest>(trace.a->cut).k),
      n_(std::get<Nest>(trace.b->cut).rows),
      b_rows_by_slab_(b_rows_by_slab),
      outputs_(plan),
      first_of_slab_(a_.slabs.tiles()),
      is_last_(a_.slabs.tiles()),
      most_open_(a_.slabs.parents()),
      open_(trace.b->rows.parents()),
      open_so_far_(open_.size()) {}

void OpenOutputCounter::CountRow(Index block_row, RowEffort effort,
                                 absl::FunctionRef<void(const RowLevels&)> take) {
  const std::span<const Index> slabs = a_.pe.tiles.grid.Row(block_row);
  const Span rows = std::get<Nest>(a_.cut).rows.SpanOf(block_row);
  levels_.weight = 1;
  if (const Count stride = DrawFresh(rows, slabs, effort); stride > 0)
    return take(SumLevels(slabs, stride));
  if (effort.glb_slabs > 0 && effort.exact_steps > kStepsOfACostlyRow &&
      k_.ParentOf(slabs.back()) - k_.ParentOf(slabs.front()) >= kManyGlbSlabs)
    return CountSomeGlbSlabs(rows, slabs, effort, take);
  take(CountExactly(rows, slabs));
}

Span OpenOutputCounter::KOf(std::span<const Index> slabs) const {
  return {k_.SpanOf(slabs.front()).begin, k_.SpanOf(slabs.back()).end};
}

// Sets `first_of_slab_` and `is_last_` for the row's tiles in `slabs`, and clears `fresh_`.
void OpenOutputCounter::NumberStays(std::span<const Index> slabs) {
  constexpr Count kEntriesPerStay = 16;
  constexpr Count kFewEntries = 1024;
  Count stays = 0;
  for (const Index slab : slabs) stays += b_rows_by_slab_.Row(slab).size();
  for_every_n1_ = slabs.size() * open_.size() <= kFewEntries + kEntriesPerStay * stays;
  Count entries = 0;
  for (size_t i = 0; i < slabs.size(); ++i) {
    first_of_slab_[slabs[i]] = entries;
    entries += for_every_n1_ ? open_.size() : b_rows_by_slab_.Row(slabs[i]).size();
    is_last_[slabs[i]] =
        i + 1 == slabs.size() || k_.ParentOf(slabs[i + 1]) != k_.ParentOf(slabs[i]);
  }
  fresh_.assign(entries, 0);
}

// No output stays open from one GLB slab to the next, so each can be counted alone. A slab's chance
// follows its multiplies, in all but its last PE tile, times the stays that find their outputs
// open.
void OpenOutputCounter::CountSomeGlbSlabs(Span rows, std::span<const Index> slabs, RowEffort effort,
                                          absl::FunctionRef<void(const RowLevels&)> take) {
  const RowSizes& row_sizes = *numbers_.sizes;
  Buffer<Count>& multiplies = first_of_slab_;  // By PE slab, until NumberStays().
  for (const Index slab : slabs) multiplies[slab] = 0;
  for (const Index k : workload_.a().Rows(rows.begin, rows.end))
    multiplies[k_.TileOf(k)] += row_sizes[k];
  std::vector<std::span<const Index>> parts;
  std::vector<double> sizes;
  for (std::span<const Index> rest = slabs; !rest.empty();) {
    const auto part = rest.first(CountBelow(rest, a_.slabs.ChildrenOf(k_.ParentOf(rest[0])).end));
    rest = rest.subspan(part.size());
    double size = 0;
    for (size_t i = 0; i < part.size(); ++i)
      size += static_cast<double>(multiplies[part[i]]) * static_cast<double>(part.size() - 1 - i);
    if (size == 0) continue;
    parts.push_back(part);
    sizes.push_back(size);
  }
  for (const Drawn drawn :
       DrawBySize(sizes, ChanceForDraws(sizes, effort.glb_slabs), effort.random)) {
    levels_.weight = drawn.weight;
    take(CountExactly(rows, parts[drawn.item]));
  }
}

const RowLevels& OpenOutputCounter::CountExactly(Span rows, std::span<const Index> slabs) {
  NumberStays(slabs);
  BoundOpenOutputs(rows, slabs);
  CountFresh(rows, slabs);
  return SumLevels(slabs, 0);
}

// The levels that follow from `fresh_`. `stride` is from DrawFresh(), or 0 if `fresh_` is exact.
const RowLevels& OpenOutputCounter::SumLevels(std::span<const Index> slabs, Count stride) {
  levels_.stays.clear();
  levels_.variance = 0;
  size_t first = 0;
  for (size_t i = 0; i < slabs.size(); ++i) {
    if (stride == 0 && HasRoom(slabs[i])) {
      first = i + 1;
      continue;
    }
    const Count* const fresh = fresh_.data() + first_of_slab_[slabs[i]];
    size_t stay = 0;
    for (const Index n1 : b_rows_by_slab_.Row(slabs[i])) {
      if (open_[n1] > 0) ++levels_.stays[open_[n1]];
      // A draw counts in the level of every later stay of its pair. If there are L of those, it
      // adds (stride × L)² to the variance, which is built up here one stay at a time.
      levels_.variance +=
          static_cast<double>(stride) * (2 * open_so_far_[n1] + static_cast<double>(open_[n1]));
      open_so_far_[n1] += static_cast<double>(open_[n1]);
      open_[n1] += fresh[for_every_n1_ ? n1 : stay++];
    }
    for (; is_last_[slabs[i]] && first <= i; ++first) {
      for (const Index n1 : b_rows_by_slab_.Row(slabs[first])) {
        open_[n1] = 0;
        open_so_far_[n1] = 0;
      }
    }
  }
  return levels_;
}

// Estimates `fresh_` from a sample of multiplies, and returns how many multiplies each draw stands
// for. Returns 0 if counting exactly is cheaper. If too few draws are the first to reach their
// outputs, it tries again with four times as many.
Count OpenOutputCounter::DrawFresh(Span rows, std::span<const Index> slabs, RowEffort effort) {
  constexpr double kStepsPerDraw = 40;
  constexpr double kLeastShareFirst = 0.25;
  if (effort.exact_steps == 0) return 0;
  Count pairs = 0;  // Roughly how many pairs of GLB tiles the row takes part in.
  for (size_t i = 0; i < slabs.size(); ++i) {
    if (i + 1 == slabs.size() || k_.ParentOf(slabs[i + 1]) != k_.ParentOf(slabs[i]))
      pairs += b_rows_by_slab_.Row(slabs[i]).size();
  }
  const double least = std::max(effort.draws, kLeastDrawsPerPair * static_cast<double>(pairs));
  for (double draws = least; draws * kStepsPerDraw < effort.exact_steps; draws *= 4) {
    NumberStays(slabs);
    const auto stride = static_cast<Count>(
        1 + Ratio(numbers_.before[rows.end] - numbers_.before[rows.begin], draws));
    if (DrawEvery(stride, rows, effort.random) >= kLeastShareFirst * least) return stride;
  }
  return 0;
}

// Draws one of every `stride` multiplies of `rows`, and adds to `fresh_` those that are the first
// to reach their outputs. Returns how many those were.
double OpenOutputCounter::DrawEvery(Count stride, Span rows, Random& random) {
  constexpr size_t kBatch = 2048;
  if (!drawer_) drawer_.emplace(workload_, numbers_, k_.outer());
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
      const Index slab = k_.TileOf(output.k);
      const Index n1 = n_.OuterOf(output.column);
      fresh_[first_of_slab_[slab] +
             (for_every_n1_ ? n1 : CountBelow(b_rows_by_slab_.Row(slab), n1))] += stride;
      ++found;
    }
  }
  return found;
}

// Sets `most_open_`. A nonzero of A opens at most as many outputs as its row of B has nonzeros in
// one GLB tile, and a row of A at most as many as that tile is wide.
void OpenOutputCounter::BoundOpenOutputs(Span rows, std::span<const Index> slabs) {
  if (room_.outputs == 0) return;
  for (const Index slab : slabs) most_open_[k_.ParentOf(slab)] = 0;
  const Span ks = KOf(slabs);
  for (Index row = rows.begin; row < rows.end; ++row) {
    Index k1 = kMaxIndex;
    Index unreached = 0;  // How many more outputs this row could open in one pair of GLB tiles.
    for (const Index k : RowWithin(workload_.a(), row, ks)) {
      if (is_last_[k_.TileOf(k)]) continue;
      if (std::exchange(k1, k_.OuterOf(k)) != k_.OuterOf(k)) unreached = n_.outer();
      const Index reached = std::min(unreached, room_.longest_part[k]);
      unreached -= reached;
      most_open_[k1] += reached;
    }
  }
}

bool OpenOutputCounter::HasRoom(Index slab) const {
  return room_.outputs > 0 && most_open_[k_.ParentOf(slab)] <= room_.outputs;
}

// Counts `fresh_` exactly. The row's last PE tile in each GLB tile is skipped, since no later stay
// finds its outputs open.
void OpenOutputCounter::CountFresh(Span rows, std::span<const Index> slabs) {
  const auto tally = [this](Index k) {
    const Index slab = k_.TileOf(k);
    return [fresh = fresh_.data() + first_of_slab_[slab],
            n1s = for_every_n1_ ? std::span<const Index>() : b_rows_by_slab_.Row(slab),
            for_every_n1 = for_every_n1_](Index n1, Count outputs) {
      if (for_every_n1) {
        fresh[n1] += outputs;
      } else if (outputs != 0) {
        fresh[CountBelow(n1s, n1)] += outputs;
      }
    };
  };
  const Span ks = KOf(slabs);
  const Axis glb_slabs = k_.Outer();
  for (Index row = rows.begin; row < rows.end; ++row) {
    // A row that reaches no output twice is so cheap to count that no part is worth skipping.
    if (outputs_.HasNoRepeats(row)) {
      outputs_.AddRow(row, RowWithin(workload_.a(), row, ks), tally);
      continue;
    }
    if (row + 1 < rows.end) outputs_.Prefetch(RowWithin(workload_.a(), row + 1, ks));
    for (std::span<const Index> rest = RowWithin(workload_.a(), row, ks); !rest.empty();) {
      const Index end = glb_slabs.SpanOf(k_.OuterOf(rest[0])).end;
      size_t count = 1;
      while (count < rest.size() && rest[count] < end) ++count;
      std::span<const Index> part = rest.first(count);
      rest = rest.subspan(count);
      const Index last = k_.TileOf(part.back());
      if (HasRoom(last)) continue;
      if (is_last_[last]) part = part.first(CountBelow(part, k_.SpanOf(last).begin));
      outputs_.AddRow(row, part, tally);
    }
  }
  outputs_.Flush(tally);
}

}  // namespace tailors::internal::inner
