// Finds how many partial outputs one row of blocks has open at the start of each stay.
//
// A PE tile of A has a stay for each GLB tile of B that has a PE tile in its slab. The first step
// finds each stay's *fresh* outputs: those that it is the first in its pair of GLB tiles to reach.
// They are counted by a symbolic product, or estimated from a sample of the multiplies if that is
// cheaper. The outputs open at a stay are then the sum of the fresh outputs of the row's earlier
// stays in the same pair. The exact count skips GLB slabs in which a bound shows that the row
// cannot overflow.
#include "tailors/dataflow/inner/gangs/open_row.h"

#include "tailors/base/job.h"
#include "tailors/base/search.h"

namespace tailors::internal::inner {

namespace {

// The least draws for each pair of GLB tiles. Noise in a level that is near the room overstates the
// overflow, but with this many draws by less than half a percent.
constexpr double kLeastDrawsPerPair = 32;

}  // namespace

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

KnownRoom RoomOf(const OutputCounter& counter, const TilingTrace& trace, Count outputs) {
  const Workload& workload = counter.workload();
  if (outputs == 0 || workload.b().dense()) return {};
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
                                     const std::vector<std::vector<Index>>& b_rows_by_slab,
                                     MultiplyNumbers numbers, const KnownRoom& room)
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

RowLevels OpenOutputCounter::CountRow(Index block_row, RowEffort effort) {
  const std::span<const Index> slabs = a_.pe.tiles.grid.Row(block_row);
  Count stays = 0;
  Count pairs = 0;  // Roughly how many pairs of GLB tiles the row takes part in.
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
      // A draw counts in the level of every later stay of its pair. If there are L of those, it
      // adds (stride × L)² to the variance, which is built up here one stay at a time.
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

// Estimates `fresh_` from a sample of multiplies, and returns how many multiplies each draw stands
// for. Returns 0 if counting exactly is cheaper. If too few draws are the first to reach their
// outputs, it tries again with four times as many.
Count OpenOutputCounter::DrawFresh(Index block_row, RowEffort effort) {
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

// Draws one of every `stride` multiplies of `rows`, and adds to `fresh_` those that are the first
// to reach their outputs. Returns how many those were.
double OpenOutputCounter::DrawEvery(Count stride, Span rows, Random& random) {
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

// Sets `most_open_`. A nonzero of A opens at most as many outputs as its row of B has nonzeros in
// one GLB tile, and a row of A at most as many as that tile is wide.
void OpenOutputCounter::BoundOpenOutputs(Index block_row) {
  if (room_.outputs == 0) return;
  for (const Index slab : a_.pe.tiles.grid.Row(block_row)) most_open_[a_.slabs.parent[slab]] = 0;
  const Nest& nest = std::get<Nest>(a_.cut);
  const Span rows = nest.rows.SpanOf(block_row);
  for (Index row = rows.begin; row < rows.end; ++row) {
    Index k1 = kMaxIndex;
    Index unreached = 0;  // How many more outputs this row could open in one pair of GLB tiles.
    for (const Index k : workload_.a().Row(row)) {
      if (is_last_[nest.k.TileOf(k)]) continue;
      if (std::exchange(k1, nest.k.OuterOf(k)) != nest.k.OuterOf(k)) unreached = n_.outer();
      const Index reached = std::min(unreached, room_.longest_part[k]);
      unreached -= reached;
      most_open_[k1] += reached;
    }
  }
}

bool OpenOutputCounter::HasRoom(Index slab) const {
  return room_.outputs > 0 && most_open_[a_.slabs.parent[slab]] <= room_.outputs;
}

// Counts `fresh_` exactly. The row's last PE tile in each GLB tile is skipped, since no later stay
// finds its outputs open.
void OpenOutputCounter::CountFresh(Index block_row) {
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

// Adds to `fresh_` the outputs that one fiber of A, `ks` in `slab`, is the first to reach.
void OpenOutputCounter::Reach(Index slab, std::span<const Index> ks) {
  const std::vector<Index>& n1s = b_rows_by_slab_[slab];
  Count* const fresh = fresh_.data() + first_of_slab_[slab];
  const auto n1_of = [n = n_](Index column) { return n.OuterOf(column); };
  if (n1s.size() == open_.size()) {  // Every n1 has a stay, so no search is needed.
    return reach_.Add(ks, {0, workload_.n()}, n1_of,
                      [fresh](Index n1, Count outputs) { fresh[n1] += outputs; });
  }
  size_t at = 0;
  reach_.Add(ks, {0, workload_.n()}, n1_of, [&](Index n1, Count outputs) {
    if (n1s[at] != n1) at = CountBelow<Index>(n1s, n1);
    fresh[at] += outputs;
  });
}

}  // namespace tailors::internal::inner
