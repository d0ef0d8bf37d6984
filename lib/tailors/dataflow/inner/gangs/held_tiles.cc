// Reads a gang's tiles of A, and sorts their nonzeros by k with a counting sort. A nonzero of B
// then finds at once the rows that it multiplies, and how many of them each holder has.
#include "tailors/dataflow/inner/gangs/held_tiles.h"

namespace tailors::internal::inner {

HeldTiles::HeldTiles(const Workload& workload, const TilingTrace& trace, const GangKind& kind)
    : workload_(workload), trace_(*trace.a), kind_(kind), locator_(workload.a(), trace.a->cut) {}

double HeldTiles::MoveTo(const Gang& gang, double rows, double rows_in_each, Random& random) {
  constexpr double kWorkPerNonzero = 12;
  constexpr double kWorkPerRow = 4;
  slabs_ = gang.slabs;
  k_ = locator_.KOf(slabs_);
  ListTiles(gang);
  for (const UsedK& used : used_) {
    if (used.rows > 0) place_of_k_[used.k] = 0;
  }
  used_.assign(1, {});
  read_.clear();
  sampled_ = false;
  row_ends_.clear();
  places_.clear();
  copies_.Reset(locator_.LeavesGaps() && kind_.skip_ahead ? gang.nonzeros : 0);
  if (kind_.strips) ReadStrips(std::max(rows_in_each, Ratio(rows, holders())), random);
  if (!workload_.b().dense() && (kind_.skip_ahead || !kind_.strips)) ReadFibers();
  SortByK();
  return kWorkPerNonzero * static_cast<double>(kind_.skip_ahead ? gang.nonzeros : places_.size()) +
         kWorkPerRow * locator_.RowsOf(gang.rows).size();
}

void HeldTiles::ListTiles(const Gang& gang) {
  tiles_.clear();
  first_tiles_.clear();
  by_slab_.assign(slabs_.size(), {});
  Count position = gang.position;
  for (const auto& [row, slab, load] :
       TileFinder(workload_.a(), trace_).Within(gang.rows, trace_.slabs.ChildrenOf(gang.k1))) {
    position += load.occupancy;
    if (slab < slabs_.begin || slab >= slabs_.end) continue;
    const auto place = static_cast<Index>(tiles_.size());
    if (!kind_.strips || tiles_.empty() || tiles_.back().row != row) first_tiles_.push_back(place);
    tiles_.push_back(
        {row, slab, static_cast<Index>(holders() - 1), load, position - load.occupancy});
    InSlab& sums = by_slab_[slab - slabs_.begin];
    sums.tiles.push_back(place);
    sums.size.nonzeros += load.occupancy;
    sums.size.rows += load.fibers - 1;
  }
}

void HeldTiles::AddRow(const Row& row, std::span<const Index> ks) {
  if (place_of_k_.empty()) place_of_k_.assign(workload_.k(), 0);
  const size_t first = places_.size();
  places_.resize(first + ks.size());
  Index* out = places_.data() + first;
  for (const Index k : ks) {
    Index& place = place_of_k_[k];
    if (place == 0) {
      place = static_cast<Index>(used_.size());
      used_.push_back({.k = k});
    }
    ++used_[*out++ = place].rows;
    used_[place].nonzeros += row.weight;
  }
  read_.push_back(row);
  row_ends_.push_back(places_.size());
}

// A row's chance of being read follows its nonzeros. The chances are laid end to end, and one row
// is drawn at random in each unit of their sum.
void HeldTiles::ReadStrips(double rows_in_each, Random& random) {
  constexpr double kWorthSampling = 6;

  constexpr double kMostWeight = 1024;
  fresh_rows_ = begun_rows_ = 0;
  sorted_ks_.assign(holders(), {});
  Index end = 0;
  double chances = 0;
  double next_draw = random.Unit();
  int32_t half = random.Below(2) == 0 ? 1 : -1;
  for (Index holder = 0; holder < holders(); ++holder) {
    double nonzeros = 0;
    double most_rows = 0;
    for (Index i = first_tiles_[holder]; i < tiles_.size() && tiles_[i].holder == holder; ++i) {
      nonzeros += tiles_[i].load.occupancy;
      most_rows = std::max<double>(most_rows, tiles_[i].load.fibers - 1);
    }
    const double per_draw = most_rows > kWorthSampling * rows_in_each ? nonzeros / rows_in_each : 0;
    const Index tile_row = FirstTileOf(holder).row;
    const Span own = locator_.RowsOf({tile_row, tile_row + 1});
    bool goes_on = std::exchange(end, own.end) > own.begin;
    locator_.ForEachRow(tile_row, {0, k_.end}, [&](std::span<const Index> ks) {
      const bool is_cut = std::exchange(goes_on, false);
      if (!is_cut) ++(ks[0] < k_.begin ? begun_rows_ : fresh_rows_);
      if (workload_.b().dense()) {
        if (cuts_rows()) sorted_ks_[holder].insert(sorted_ks_[holder].end(), ks.begin(), ks.end());
        return;
      }
      Row row{holder, is_cut && !sampled_ ? read_.back().whole : static_cast<Index>(read_.size())};
      if (const auto length = static_cast<double>(ks.size()); 2 * length <= per_draw) {
        sampled_ = true;
        row.weight = static_cast<Index>(std::min(kMostWeight, per_draw / length));
        Index draws = 0;
        for (chances += 1.0 / row.weight; next_draw < chances; ++draws)
          next_draw = std::floor(next_draw) + 1 + random.Unit();
        if (draws == 0) return;
        row.weight *= draws;
        half = -half;
        row.noise = half * static_cast<int32_t>(row.weight);
      }
      AddRow(row, ks);
    });
    std::ranges::sort(sorted_ks_[holder]);
  }
}

void HeldTiles::ReadFibers() {
  std::vector<std::vector<Fiber>> by_tile(kind_.skip_ahead ? tiles_.size() : 0);
  std::vector<Index> tile_of_slab(slabs_.size());
  for (Index first = 0, last = 0; first < tiles_.size(); first = last) {
    for (; last < tiles_.size() && tiles_[last].row == tiles_[first].row; ++last)
      tile_of_slab[tiles_[last].slab - slabs_.begin] = last;
    locator_.ForEachFiber(tiles_[first].row, slabs_, [&](Index slab, Fiber fiber) {
      const Index tile = tile_of_slab[slab - slabs_.begin];
      if (!kind_.skip_ahead)
        return AddRow({tiles_[tile].holder, static_cast<Index>(read_.size())}, fiber);
      by_tile[tile].push_back(copies_.Keep(fiber));
    });
  }
  fibers_.clear();
  for (std::vector<Fiber>& fibers : by_tile) fibers_.emplace_back(std::move(fibers));
}

void HeldTiles::SortByK() {
  used_.push_back({});
  // Each `first_row` starts at the end of its range, and falls as the rows are filled in backwards.
  Count end = 0;
  for (UsedK& used : used_) used.first_row = end += used.rows;
  rows_.resize(places_.size());
  for (size_t row = row_ends_.size(), i = places_.size(); row-- > 0;) {
    for (const size_t first = row == 0 ? 0 : row_ends_[row - 1]; i > first;)
      rows_[--used_[places_[--i]].first_row] = static_cast<Index>(row);
  }
  shares_.resize(places_.size());
  Count shares = 0;
  for (UsedK& used : used_) {
    used.first_share = shares;
    if (used.rows == 0 || used.k < k_.begin || kind_.skip_ahead) continue;
    Share share{kMaxIndex, 0};
    for (const Index row : RowsAt(used)) {
      const Row& read = read_[row];
      const bool same = read.holder == share.holder;
      share = {read.holder, (same ? share.nonzeros : 0) + read.weight,
               (same ? share.noise : 0) + read.noise};
      shares += same ? 0U : 1U;
      shares_[shares - 1] = share;
    }
  }
}

}  // namespace tailors::internal::inner
