// A block's multiplies are the sum over k of its holding's nonzeros at k times its column's. So the
// nonzeros of each side are first counted by k, and a product of two such counts does the work of
// many multiplies.
//
// Those pairs of counts, the *matches*, are usually listed from the rows of B that the gang uses. A
// gang of strips that uses much of B's tile would have a long list, most of it for columns that are
// not drawn. So it only sums each column's multiplies at first, and later reads the drawn columns.
#include "tailors/dataflow/inner/gangs/matches.h"

#include <array>
#include <numeric>

#include "tailors/base/search.h"
#include "tailors/tiling/occupancy.h"

namespace tailors::internal::inner {

namespace {

constexpr double kWorkPerMatch = 6;

}  // namespace

Matches::Matches(const Workload& workload, const TilingTrace& trace, const HeldTiles& held)
    : workload_(workload),
      held_(held),
      nest_(std::get_if<Nest>(&trace.b->cut)),
      locator_(workload.b(), trace.b->cut) {}

void Matches::BeginGang() {
  rows_.clear();
  used_of_b_ = 0;
  const Pattern& b = workload_.b_by_k();
  for (const HeldTiles::UsedK& used : held_.used_ks()) {
    const std::span<const Index> ns = b.Row(used.k);
    used_of_b_ += static_cast<double>(ns.size());
    if (!ns.empty()) rows_.push_back({ns.front(), ns.back(), &used});
  }
}

void Matches::MapRowsToTiles(const Meeting& meeting) {
  tile_row_of_n_.resize(n_.size());
  Index end = n_.begin;
  for (const Meeting::Column& column : meeting.columns()) {
    const Span ns = FibersOf(column);
    std::fill_n(tile_row_of_n_.data() + (ns.begin - n_.begin), ns.size(), column.row);
    if (std::exchange(end, ns.end) > ns.begin) tile_row_of_n_[ns.begin - n_.begin] = kMaxIndex;
  }
  // The first and the last may go on in the runs of other GLB tiles.
  tile_row_of_n_.front() = tile_row_of_n_.back() = kMaxIndex;
}

// Calls visit(its k, its columns in `n_`) for each row of B that has any there.
template <typename Visit>
void Matches::ForEachRowWithin(Visit visit) const {
  const Pattern& b = workload_.b_by_k();
  std::array<SearchedList, kListsInStep> parts{};
  std::array<const HeldTiles::UsedK*, kListsInStep> used{};
  size_t count = 0;
  const auto search = [&] {
    NarrowInStep(std::span(parts).first(count), n_.begin, n_.end);
    for (size_t i = 0; i < count; ++i) {
      if (parts[i].size > 0) visit(*used[i], std::span(parts[i].first, parts[i].size));
    }
    count = 0;
  };
  for (const RowOfB& row : rows_) {
    if (row.last < n_.begin || row.first >= n_.end) continue;
    const std::span<const Index> ns = b.Row(row.used->k);
    if (row.first >= n_.begin && row.last < n_.end) {
      visit(*row.used, ns);
      continue;
    }
    used[count] = row.used;
    parts[count] = {ns.data(), ns.size()};
    if (++count == parts.size()) search();
  }
  search();
}

template <typename TileRowOf>
void Matches::AddMatches(const Meeting& meeting, const HeldTiles::UsedK& used,
                         std::span<const Index> ns, TileRowOf tile_row_of,
                         std::span<ColumnKey> keys) {
  const Span tile_rows = meeting.tile_rows();
  const Index slab = held_.FirstTileOf(held_.SharesAt(used)[0].holder).slab;
  // The nonzeros are counted by row of tiles without a branch, since a tile may have one or many.
  const size_t first = matches_.size();
  matches_.resize(first + ns.size());
  Match* end = matches_.data() + first;
  Match last{kMaxIndex, 0, &used};
  for (const Index n : ns) {
    const Index row = tile_row_of(n);
    if (row - tile_rows.begin >= tile_rows.size()) continue;
    const bool same = row == last.column;
    last = {row, same ? last.nonzeros + 1 : 1, &used};
    end += same ? 0 : 1;
    end[-1] = last;
  }
  matches_.resize(static_cast<size_t>(end - matches_.data()));
  for (Match& match : std::span(matches_).subspan(first)) {
    match.column = meeting.ColumnAt(match.column, slab);
    keys[match.column].work += Count{match.nonzeros} * used.nonzeros;
  }
}

double Matches::Find(const Meeting& meeting, bool by_column, bool by_fiber,
                     std::span<ColumnKey> keys) {
  constexpr double kCostOfAMatch = 6;  // Over that of reading a nonzero of a column.
  const Span tile_rows = meeting.tile_rows();
  n_ = locator_.RowsOf(tile_rows);
  by_fiber_.assign(by_fiber ? n_.size() : 0, 0);
  matches_.clear();
  Count in_tile = 0;
  for (const Meeting::Column& column : meeting.columns()) in_tile += column.nonzeros;
  // With earlier slabs, `by_fiber_` has more than this slab's multiplies.
  reads_columns_ =
      by_column && by_fiber && nest_ != nullptr && held_.k().begin == 0 &&
      kCostOfAMatch * used_of_b_ * Ratio(n_.size(), workload_.n()) > static_cast<double>(in_tile);
  if (reads_columns_) by_column = false;
  // Room that is never written costs nothing, and growing the list would.
  matches_.reserve(by_column ? in_tile : 0);
  if (by_column && nest_ == nullptr) MapRowsToTiles(meeting);
  const Divider by_width(nest_ != nullptr ? nest_->rows.inner() : 1);
  const TileLocator tiles = locator_.Among(tile_rows);
  Count nonzeros = 0;
  ForEachRowWithin([&](const HeldTiles::UsedK& used, std::span<const Index> ns) {
    nonzeros += ns.size();
    if (by_fiber) {
      for (const Index n : ns) by_fiber_[n - n_.begin] += used.nonzeros;
    }
    if (!by_column || used.k < held_.k().begin) return;
    const auto on_a_grid = [&](Index n) { return tile_rows.begin + by_width(n - n_.begin); };
    if (nest_ != nullptr) return AddMatches(meeting, used, ns, on_a_grid, keys);
    const auto elsewhere = [&](Index n) {
      const Index row = tile_row_of_n_[n - n_.begin];
      return row != kMaxIndex ? row : tiles.TileRowOf(n, used.k);
    };
    AddMatches(meeting, used, ns, elsewhere, keys);
  });
  for (size_t i = 0; reads_columns_ && i < keys.size(); ++i) {
    const Span ns = FibersOf(meeting.columns()[i]);
    keys[i].work = std::reduce(by_fiber_.data() + (ns.begin - n_.begin),
                               by_fiber_.data() + (ns.end - n_.begin));
  }
  return (by_column ? kWorkPerMatch : 1) * static_cast<double>(nonzeros) +
         kWorkPerMatch * static_cast<double>(rows_.size());
}

// Sets `sorted_` to the matches of one column, from its own nonzeros. Returns how many those are.
Count Matches::ReadColumn(const Meeting::Column& column) {
  const HeldTiles::UsedK* const first = &held_.Unused();
  counts_.resize(std::max(counts_.size(), held_.used_ks().size() + 1));
  // One more is for the ks that the gang does not use, and one is written before it is counted.
  sorted_.resize(column.nonzeros + 2);
  Match* end = sorted_.data();
  Count read = 0;
  const Span ns = FibersOf(column);
  for (Index n = ns.begin; n < ns.end; ++n) {
    if (MultipliesOfFiber(n) == 0) continue;
    const std::span<const Index> ks = RowWithin(workload_.b(), n, held_.k());
    read += ks.size();
    for (const Index k : ks) {
      end->used = &held_.At(k);
      Index& count = counts_[static_cast<size_t>(end->used - first)];
      end += count++ == 0 ? 1 : 0;
    }
  }
  sorted_.resize(static_cast<size_t>(end - sorted_.data()));
  for (Match& match : sorted_)
    match.nonzeros = std::exchange(counts_[static_cast<size_t>(match.used - first)], 0);
  return read;
}

// Sets `sorted_` to the matches of the drawn columns. Returns where those of each end.
std::vector<size_t> Matches::SortMatches(const Meeting& meeting,
                                         std::span<const DrawnColumn> drawn) {
  std::vector<Index> place_of(meeting.columns().size(), static_cast<Index>(drawn.size()));
  for (Index i = 0; i < drawn.size(); ++i) place_of[drawn[i].column] = i;
  if (drawn.size() < place_of.size())
    std::erase_if(matches_,
                  [&](const Match& match) { return place_of[match.column] == drawn.size(); });
  std::vector<size_t> ends(drawn.size() + 1);
  for (const Match& match : matches_) ++ends[place_of[match.column] + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  sorted_.resize(matches_.size());
  for (const Match& match : matches_) sorted_[ends[place_of[match.column]]++] = match;

  return ends;
}

double Matches::AddBlocks(const Meeting& meeting, std::span<const DrawnColumn> drawn,
                          GangWork& work) {
  const std::vector<size_t> ends =
      reads_columns_ ? std::vector<size_t>() : SortMatches(meeting, drawn);
  std::vector<Count> steps_of(held_.holders());
  std::vector<int64_t> noise_of(held_.holders());
  Count products = 0;
  for (size_t i = 0, next = 0; i < drawn.size(); ++i) {
    if (reads_columns_) products += ReadColumn(meeting.columns()[drawn[i].column]);
    const std::span<const Match> own =
        reads_columns_ ? std::span(sorted_) : std::span(sorted_).subspan(next, ends[i] - next);
    if (own.empty()) continue;
    next += own.size();
    products += 8 * own.size();
    for (const Match& match : own) {
      const std::span<const HeldTiles::Share> shares = held_.SharesAt(*match.used);
      const Count nonzeros = match.nonzeros;
      if (held_.sampled()) {
        for (const HeldTiles::Share& share : shares) {
          steps_of[share.holder] += share.nonzeros * nonzeros;
          noise_of[share.holder] += share.noise * static_cast<int64_t>(nonzeros);
        }
      } else {
        for (const HeldTiles::Share& share : shares)
          steps_of[share.holder] += share.nonzeros * nonzeros;
      }
      products += shares.size();
    }
    GangColumn& column = work.columns[i];
    const size_t first = work.blocks.size();
    work.blocks.resize(first + column.holdings);
    for (Count holding = column.first_holding; holding < column.first_holding + column.holdings;
         ++holding) {
      const Count steps = std::exchange(steps_of[meeting.HolderOf(holding)], 0);
      const int64_t noise = std::exchange(noise_of[meeting.HolderOf(holding)], 0);
      work.blocks[first + column.blocks] = {static_cast<Index>(holding),
                                            GangBlock::NoiseOf(static_cast<double>(noise)), steps};
      column.blocks += steps != 0 ? 1U : 0U;
    }
    work.blocks.resize(first + column.blocks);
  }
  return static_cast<double>(products);
}

}  // namespace tailors::internal::inner
