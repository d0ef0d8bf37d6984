// A block's multiplies are the sum over k of its holding's nonzeros at k times its column's. So the
// nonzeros of each side are first counted by k, and a product of two such counts does the work of
// many multiplies.
//
// Those pairs of counts, the *matches*, are found in whichever way is cheaper: by searching the
// rows of B that the gang uses, or by reading all the columns of B's tile and looking up each k.
// The second way has one form for strips, and another for single tiles of very few columns.
#include "tailors/dataflow/inner/gangs/matches.h"

#include <array>

#include "tailors/base/counting_sort.h"
#include "tailors/base/search.h"
#include "tailors/tiling/occupancy.h"

namespace tailors::internal::inner {

namespace {

// See Accuracy::work_limit.
constexpr double kWorkPerMatch = 6;
constexpr double kWorkPerRow = 15;       // To search a row of B.
constexpr double kWorkPerNonzero = 1.5;  // To read one in a column.

// Sorts the pairs, and adds up those that have the same first member.
void SumByKey(std::vector<std::pair<Index, Count>>& pairs) {
  std::ranges::sort(pairs);
  size_t kept = 0;
  for (const std::pair<Index, Count>& pair : pairs) {
    if (kept > 0 && pairs[kept - 1].first == pair.first) {
      pairs[kept - 1].second += pair.second;
    } else {
      pairs[kept++] = pair;
    }
  }
  pairs.resize(kept);
}

}  // namespace

Matches::Matches(const Workload& workload, const TilingTrace& trace, const HeldTiles& held)
    : workload_(workload),
      held_(held),
      nest_(std::get_if<Nest>(&trace.b->cut)),
      grown_(trace.grown() != nullptr),
      locator_(workload.b(), trace.b->cut) {}

void Matches::ListRowsOfB() {
  if (std::exchange(has_rows_, true)) return;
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
  for (size_t i = 0; i < fibers_.size(); ++i) {
    const Span ns = fibers_[i];
    std::fill_n(tile_row_of_n_.data() + (ns.begin - n_.begin), ns.size(), meeting.columns()[i].row);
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
  n_ = locator_.RowsOf(meeting.tile_rows());

  fibers_.clear();
  for (size_t i = 0; (by_fiber || nest_ == nullptr) && i < keys.size(); ++i) {
    fibers_.push_back(
        locator_.RowsOf(meeting.columns()[i].row, i == 0 ? n_.begin : fibers_.back().end - 1));
  }
  reads_columns_ = by_fiber && !grown_ && ColumnsAreCheaper(by_column);
  if (reads_columns_) return FindByColumns(meeting, by_column, keys);
  constexpr Index kRowsOfAFlatTile = 4;
  if (!by_fiber && nest_ != nullptr && nest_->rows.inner() <= kRowsOfAFlatTile &&
      WorkToReadColumns() < kWorkPerRow * static_cast<double>(held_.used_ks().size()))
    return FindInFlatTiles(meeting, keys);
  return FindByRows(meeting, by_column, by_fiber, keys);
}

double Matches::WorkToReadColumns() const {
  return kWorkPerNonzero * static_cast<double>(n_.size() + workload_.b().Offset(n_.end) -
                                               workload_.b().Offset(n_.begin));
}

// For single tiles of so few columns of B that each nonzero may as well be a match of its own.
double Matches::FindInFlatTiles(const Meeting& meeting, std::span<ColumnKey> keys) {
  const Pattern& b = workload_.b();
  matches_.resize(b.Offset(n_.end) - b.Offset(n_.begin) + 1);
  Match* end = matches_.data();
  for (Index column = 0; column < keys.size(); ++column) {
    const TileFinder::PeTile& tile = meeting.TilesOf(meeting.columns()[column])[0];
    const Box box = nest_->BoxOf(tile.row, tile.slab);
    Count multiplies = 0;
    for (Index n = box.rows.begin; n < box.rows.end; ++n) {
      for (const Index k : RowWithin(b, n, box.k)) {
        const Index place = held_.PlaceOf(k);
        *end = {column, 1, &held_.InPlace(place)};
        multiplies += end->used->nonzeros;
        end += place != 0 ? 1 : 0;
      }
    }
    keys[column].work += multiplies;
  }
  matches_.resize(static_cast<size_t>(end - matches_.data()));
  return WorkToReadColumns() + kWorkPerMatch * static_cast<double>(matches_.size());
}

bool Matches::ColumnsAreCheaper(bool by_column) {
  const double by_columns = WorkToReadColumns();
  const double to_search = kWorkPerRow * static_cast<double>(held_.used_ks().size());
  if (by_columns < to_search) return true;
  ListRowsOfB();
  return by_columns <
         kWorkPerRow * static_cast<double>(rows_.size()) +
             (by_column ? kWorkPerMatch : 1) * used_of_b_ * Ratio(n_.size(), workload_.n());
}

// The gang's rows were read only up to the end of its slab, so a later k adds nothing.
double Matches::FindByColumns(const Meeting& meeting, bool by_column, std::span<ColumnKey> keys) {
  const Pattern& b = workload_.b();
  const Index first_k = held_.k().begin;
  by_fiber_.assign(n_.size(), 0);
  hits_.resize(b.Offset(n_.end) - b.Offset(n_.begin) + 1);
  first_hits_.assign(1, 0);
  Index* hit = hits_.data();
  Count read = 0;
  for (size_t i = 0; i < keys.size(); ++i) {
    const Span ns = fibers_[i];
    const auto [first, last] = locator_.PositionsOf(meeting.columns()[i].row);
    const std::span<const Index> ks(b.indices() + first, last - first);
    running_.resize(std::max(running_.size(), ks.size() + 1));
    Count* running = running_.data();
    Count multiplies = *running = 0;
    Count in_slab = 0;
    for (const Index k : ks) {
      const Index place = held_.PlaceOf(k);
      const Count nonzeros = held_.InPlace(place).nonzeros;
      *++running = multiplies += nonzeros;
      const auto is_hit = static_cast<Count>(place != 0) & static_cast<Count>(k >= first_k);
      in_slab += nonzeros & -is_hit;
      *hit = place;
      hit += is_hit;
    }
    Count before = 0;
    for (Index n = ns.begin; n < ns.end; ++n) {
      const Count through = running_[std::min(last, b.Offset(n + 1)) - first];
      by_fiber_[n - n_.begin] += through - std::exchange(before, through);
    }
    keys[i].work += by_column ? in_slab : 0;
    first_hits_.push_back(static_cast<size_t>(hit - hits_.data()));
    read += ks.size() + ns.size();
  }
  return kWorkPerNonzero * static_cast<double>(read);
}

double Matches::FindByRows(const Meeting& meeting, bool by_column, bool by_fiber,
                           std::span<ColumnKey> keys) {
  ListRowsOfB();
  const Span tile_rows = meeting.tile_rows();
  constexpr double kColumnsPerNonzero = 64;
  const bool few_fibers = kColumnsPerNonzero * used_of_b_ < n_.size();
  by_fiber_.assign(by_fiber && !few_fibers ? n_.size() : 0, 0);
  few_fibers_.clear();
  matches_.clear();
  if (by_column) {
    Count in_tile = 0;
    for (const Meeting::Column& column : meeting.columns()) in_tile += column.nonzeros;
    // Reserves for the worst case: memory that is never written costs nothing, but regrowing is
    // slow.
    matches_.reserve(in_tile);
    if (nest_ == nullptr) MapRowsToTiles(meeting);
  }
  const Divider by_width(nest_ != nullptr ? nest_->rows.inner() : 1);
  const TileLocator tiles = locator_.Among(tile_rows);
  Count nonzeros = 0;
  ForEachRowWithin([&](const HeldTiles::UsedK& used, std::span<const Index> ns) {
    nonzeros += ns.size();
    if (by_fiber && few_fibers) {
      for (const Index n : ns) few_fibers_.emplace_back(n, used.nonzeros);
    } else if (by_fiber) {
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
  SumByKey(few_fibers_);
  return (by_column ? kWorkPerMatch : 1) * static_cast<double>(nonzeros) +
         kWorkPerRow * static_cast<double>(rows_.size());
}

// The matches of one column, from its hits. They are valid until the next call.
std::span<const Matches::Match> Matches::CountHits(Index column) {
  const std::span<const Index> hits =
      std::span(hits_).first(first_hits_[column + 1]).subspan(first_hits_[column]);
  counts_.resize(std::max(counts_.size(), held_.used_ks().size() + 1));
  sorted_.resize(std::max(sorted_.size(), hits.size() + 1));
  Match* end = sorted_.data();
  for (const Index place : hits) {
    end->used = &held_.InPlace(place);
    end += counts_[place]++ == 0 ? 1 : 0;
  }
  const std::span<Match> matches(sorted_.data(), end);
  for (Match& match : matches)
    match.nonzeros = std::exchange(counts_[static_cast<size_t>(match.used - &held_.InPlace(0))], 0);
  return matches;
}

// Sets `sorted_` to the matches of the drawn columns. Returns where those of each end.
std::vector<size_t> Matches::SortMatches(const Meeting& meeting,
                                         std::span<const DrawnColumn> drawn) {
  std::vector<Index> place_of(meeting.columns().size(), static_cast<Index>(drawn.size()));
  for (Index i = 0; i < drawn.size(); ++i) place_of[drawn[i].column] = i;
  if (drawn.size() < place_of.size())
    std::erase_if(matches_,
                  [&](const Match& match) { return place_of[match.column] == drawn.size(); });
  const auto place = [&](const Match& match) { return place_of[match.column]; };
  return CountingSort(matches_, drawn.size(), place, sorted_);
}

double Matches::AddBlocks(const Meeting& meeting, std::span<const DrawnColumn> drawn,
                          GangWork& work) {
  const std::vector<size_t> ends =
      reads_columns_ ? std::vector<size_t>() : SortMatches(meeting, drawn);
  std::vector<Count> steps_of(held_.holders());
  std::vector<int64_t> noise_of(held_.holders());
  std::vector<GangBlock> blocks;  // Of one column.
  Count products = 0;
  for (size_t i = 0, next = 0; i < drawn.size(); ++i) {
    const std::span<const Match> own = reads_columns_
                                           ? CountHits(drawn[i].column)
                                           : std::span(sorted_).subspan(next, ends[i] - next);
    if (own.empty()) continue;
    next += own.size();
    products += 8 * own.size();
    for (const Match& match : own) {
      constexpr ptrdiff_t kAhead = 6;
      if (&own.back() - &match >= kAhead)
        __builtin_prefetch(held_.SharesAt(*(&match)[kAhead].used).data());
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
    blocks.resize(std::max<size_t>(blocks.size(), column.holdings));
    GangBlock* end = blocks.data();
    const Span holdings = meeting.HoldingsOf(meeting.columns()[drawn[i].column]);
    for (Index holding = holdings.begin; holding < holdings.end; ++holding) {
      *end = {holding, 0, std::exchange(steps_of[meeting.HolderOf(holding)], 0)};
      end += end->steps != 0 ? 1 : 0;
    }
    for (GangBlock* block = blocks.data(); held_.sampled() && block != end; ++block) {
      block->noise = GangBlock::NoiseOf(
          static_cast<double>(std::exchange(noise_of[meeting.HolderOf(block->holding)], 0)));
    }
    column.blocks = static_cast<Count>(end - blocks.data());
    work.blocks.insert(work.blocks.end(), blocks.data(), end);
  }
  return static_cast<double>(products);
}

}  // namespace tailors::internal::inner
