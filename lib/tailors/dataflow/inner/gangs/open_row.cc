#include "tailors/dataflow/inner/gangs/open_row.h"

#include "tailors/base/job.h"
#include "tailors/base/search.h"

namespace tailors::internal::inner {

namespace {

// Noise in a level near the room overstates what overflows; with these, by under half a percent.
static constexpr double kLeastDrawsPerPair = 32;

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

// Estimates what CountFresh() counts, and returns the multiplies that a draw stands for; or 0, if
// counting is the cheaper. Where few multiplies are the first to reach their outputs, it draws
// more.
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

// Returns how many of the draws were first.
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

void OpenOutputCounter::BoundOpenOutputs(Index block_row) {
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

bool OpenOutputCounter::HasRoom(Index slab) const {
  return room_.outputs > 0 && most_open_[a_.slabs.parent[slab]] <= room_.outputs;
}

// For each stay, the outputs that it is the first of its pair of GLB tiles to reach.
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

void OpenOutputCounter::Reach(Index slab, std::span<const Index> ks) {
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

}  // namespace tailors::internal::inner
