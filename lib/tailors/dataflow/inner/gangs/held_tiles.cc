// Reads a gang's tiles of A, and sorts their nonzeros by k with a counting sort. A nonzero of B
// then finds at once the rows that it multiplies, and how many of them each holder has.
#include "tailors/dataflow/inner/gangs/held_tiles.h"

namespace tailors::internal::inner {

HeldTiles::HeldTiles(const Workload& workload, const TilingTrace& trace, const GangKind& kind)
    : workload_(workload), trace_(*trace.a), kind_(kind), locator_(workload.a(), trace.a->cut) {}

double HeldTiles::MoveTo(const Gang& gang) {
  constexpr double kWorkPerNonzero = 12;
  constexpr double kWorkPerRow = 10;
  slabs_ = gang.slabs;
  k_ = locator_.KOf(slabs_);
  ListTiles(gang);
  for (const UsedK& used : used_) {
    if (used.nonzeros > 0) place_of_k_[used.k] = 0;
  }
  used_.assign(1, {});
  holder_of_row_.clear();
  whole_rows_.clear();
  row_ends_.clear();
  places_.clear();
  copies_.Reset(locator_.LeavesGaps() && kind_.skip_ahead ? gang.nonzeros : 0);
  if (kind_.strips) ReadStrips();
  if (!workload_.b().dense() && (kind_.skip_ahead || !kind_.strips)) ReadFibers();
  SortByK();
  return kWorkPerNonzero * static_cast<double>(std::max(gang.nonzeros, places_.size())) +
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

void HeldTiles::AddRow(Index holder, std::span<const Index> ks) {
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
    ++used_[*out++ = place].nonzeros;
  }
  whole_rows_.push_back(static_cast<Index>(rows()));
  holder_of_row_.push_back(holder);
  row_ends_.push_back(places_.size());
}

void HeldTiles::ReadStrips() {
  fresh_rows_ = begun_rows_ = 0;
  Index end = 0;
  for (Index holder = 0; holder < holders(); ++holder) {
    const Index tile_row = FirstTileOf(holder).row;
    const Span own = locator_.RowsOf({tile_row, tile_row + 1});
    bool goes_on = std::exchange(end, own.end) > own.begin;
    locator_.ForEachRow(tile_row, {0, k_.end}, [&](std::span<const Index> ks) {
      const bool is_cut = std::exchange(goes_on, false);
      if (!is_cut) ++(ks[0] < k_.begin ? begun_rows_ : fresh_rows_);
      if (workload_.b().dense()) return;
      AddRow(holder, ks);
      if (is_cut) whole_rows_.back() = whole_rows_[rows() - 2];
    });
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
      if (!kind_.skip_ahead) return AddRow(tiles_[tile].holder, fiber);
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
  for (UsedK& used : used_) used.first_row = end += used.nonzeros;
  rows_.resize(places_.size());
  for (size_t row = row_ends_.size(), i = places_.size(); row-- > 0;) {
    for (const size_t first = row == 0 ? 0 : row_ends_[row - 1]; i > first;)
      rows_[--used_[places_[--i]].first_row] = static_cast<Index>(row);
  }
  shares_.resize(places_.size());
  Count shares = 0;
  for (UsedK& used : used_) {
    used.first_share = shares;
    if (used.k < k_.begin || kind_.skip_ahead) continue;
    Share share{kMaxIndex, 0};
    for (const Index row : RowsAt(used)) {
      const bool same = holder_of_row_[row] == share.holder;
      share = {holder_of_row_[row], same ? share.nonzeros + 1 : 1};
      shares += same ? 0U : 1U;
      shares_[shares - 1] = share;
    }
  }
}

}  // namespace tailors::internal::inner
