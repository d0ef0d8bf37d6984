// A block's multiplies are the sum over k of its holding's nonzeros at k times its column's. So the
// nonzeros of each side are first counted by k, and a product of two such counts does the work of
// many multiplies.
#include "tailors/dataflow/inner/gangs/matches.h"

#include <array>
#include <numeric>

#include "tailors/base/search.h"

namespace tailors::internal::inner {

Matches::Matches(const Workload& workload, const TilingTrace& trace, const HeldTiles& held)
    : workload_(workload),
      held_(held),
      nest_(std::get_if<Nest>(&trace.b->cut)),
      locator_(workload.b(), trace.b->cut) {}

void Matches::BeginGang() {
  rows_.clear();
  const Pattern& b = workload_.b_by_k();
  for (const HeldTiles::UsedK& used : held_.used_ks()) {
    const std::span<const Index> ns = b.Row(used.k);
    if (!ns.empty()) rows_.push_back({ns.front(), ns.back(), &used});
  }
}

void Matches::MapRowsToTiles(const Meeting& meeting) {
  tile_row_of_n_.resize(n_.size());
  Index end = n_.begin;
  for (const Meeting::Column& column : meeting.columns()) {
    const Span ns = locator_.RowsOf({column.row, column.row + 1});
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
  constexpr double kWorkPerNonzero = 6;
  const Span tile_rows = meeting.tile_rows();
  n_ = locator_.RowsOf(tile_rows);
  by_fiber_.assign(by_fiber ? n_.size() : 0, 0);
  matches_.clear();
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
  return kWorkPerNonzero * static_cast<double>(nonzeros + rows_.size());
}

double Matches::AddBlocks(const Meeting& meeting, std::span<const DrawnColumn> drawn,
                          GangWork& work) {
  // The matches are sorted by the place of their column in `drawn`.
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

  std::vector<Count> by_holder(held_.holders());
  Count products = 0;
  for (size_t i = 0, next = 0; i < drawn.size(); ++i) {
    if (next == ends[i]) continue;
    for (; next < ends[i]; ++next) {
      const Match& match = sorted_[next];
      const std::span<const HeldTiles::Share> shares = held_.SharesAt(*match.used);
      for (const auto [holder, nonzeros] : shares)
        by_holder[holder] += Count{nonzeros} * match.nonzeros;
      products += shares.size();
    }
    GangColumn& column = work.columns[i];
    const size_t first = work.blocks.size();
    work.blocks.resize(first + column.holdings);
    for (Count holding = column.first_holding; holding < column.first_holding + column.holdings;
         ++holding) {
      const Count steps = std::exchange(by_holder[meeting.HolderOf(holding)], 0);
      work.blocks[first + column.blocks] = {static_cast<Index>(holding), 0, steps};
      column.blocks += steps != 0 ? 1U : 0U;
    }
    work.blocks.resize(first + column.blocks);
  }
  return static_cast<double>(products + 8 * sorted_.size());
}

}  // namespace tailors::internal::inner
