// Reads a gang's tiles of A, and sorts their nonzeros by k with a counting sort. A nonzero of B
// then finds at once the rows that it multiplies, and how many of them each holder has.
#include "tailors/dataflow/inner/gangs/held_tiles.h"

#include <bit>

namespace tailors::internal::inner {

namespace {

// See Accuracy::work_limit.
constexpr double kWorkToReadANonzero = 12;
constexpr double kWorkToReadARow = 4;

}  // namespace

HeldTiles::HeldTiles(const Workload& workload, const TilingTrace& trace, const GangKind& kind,
                     const TileFibers* fibers)
    : workload_(workload),
      trace_(*trace.a),
      kind_(kind),
      locator_(workload.a(), trace.a->cut),
      source_(locator_, fibers),
      place_of_k_(size_t{workload.k()} + 1) {}

double HeldTiles::Read(double rows, double rows_in_each, Random& random) {
  read_.clear();
  sampled_ = false;
  read_nonzeros_.clear();
  // Reserves for the worst case: memory that is never written costs nothing, but regrowing is slow.
  read_nonzeros_.reserve(nonzeros_);

  if (kind_.strips) ReadStrips(std::max(rows_in_each, Ratio(rows, holders())), random);
  if (WalksRowPairs(workload_, kind_)) {
    ReadFibers();
  } else if (!workload_.b().dense() && !kind_.strips) {
    ReadSingleTiles();
  }
  PlaceKs();
  SortByK();
  if (!kind_.skip_ahead) SumShares();
  return kWorkToReadANonzero *
             static_cast<double>(kind_.skip_ahead ? nonzeros_ : read_nonzeros_.size()) +
         kWorkToReadARow * locator_.RowsOf({tiles_.front().row, tiles_.back().row + 1}).size();
}

double HeldTiles::ReadFibers() {
  source_.Reset(nonzeros_);
  fibers_.clear();
  for (const Tile& tile : tiles_) fibers_.push_back(source_.Of(tile.row, tile.slab));
  return kWorkToReadANonzero * static_cast<double>(nonzeros_);
}

void HeldTiles::MoveTo(const Gang& gang) {
  slabs_ = gang.slabs;
  k_ = locator_.KOf(slabs_);
  nonzeros_ = gang.nonzeros;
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
  const size_t first = read_nonzeros_.size();
  read_nonzeros_.resize(first + ks.size());
  Nonzero* out = read_nonzeros_.data() + first;
  const auto number = static_cast<Index>(read_.size());
  for (const Index k : ks) *out++ = {number, k};
  read_.push_back(row);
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

void HeldTiles::ReadSingleTiles() {
  std::vector<Index> holder_of_slab(slabs_.size());
  for (Index first = 0, last = 0; first < tiles_.size(); first = last) {
    for (; last < tiles_.size() && tiles_[last].row == tiles_[first].row; ++last)
      holder_of_slab[tiles_[last].slab - slabs_.begin] = tiles_[last].holder;
    locator_.ForEachFiber(tiles_[first].row, slabs_, [&](Index slab, Fiber fiber) {
      AddRow({holder_of_slab[slab - slabs_.begin], static_cast<Index>(read_.size())}, fiber);
    });
  }
}

// Gives each k an entry of `used_`, and counts its rows.
void HeldTiles::PlaceKs() {
  for (const UsedK& used : used_) {
    if (used.rows > 0) place_of_k_.Release(used.k);
  }
  place_of_k_.Use(read_nonzeros_, [](const Nonzero& nonzero) { return nonzero.k; });
  used_.resize(std::min<size_t>(read_nonzeros_.size(), k_.end) + 2);
  UsedK* const used = used_.data();
  used[0] = {};
  Index next = 1;
  // Where much of K is in use, the places follow k, so that B's rows are later read in order.
  constexpr size_t kMostKsPerNonzero = 4;
  if (!kind_.strips && k_.size() <= kMostKsPerNonzero * read_nonzeros_.size()) {
    in_use_.assign(CeilDiv(k_.size(), 64), 0);
    for (const Nonzero& nonzero : read_nonzeros_)
      in_use_[(nonzero.k - k_.begin) / 64] |= uint64_t{1} << ((nonzero.k - k_.begin) % 64);
    for (Index word = 0; word < in_use_.size(); ++word) {
      for (uint64_t bits = in_use_[word]; bits != 0; bits &= bits - 1, ++next) {
        used[next].k = k_.begin + 64 * word + static_cast<Index>(std::countr_zero(bits));
        used[next].rows = 0;
        place_of_k_.At(used[next].k) = next;
      }
    }
  }
  // A k is about as likely to be new as not, so a branch on that would often be mispredicted.
  for (Nonzero& nonzero : read_nonzeros_) {
    const Index k = nonzero.k;
    Index& place = place_of_k_.At(k);
    const auto is_new = static_cast<Index>(place == 0);
    nonzero.k = place += next & -is_new;
    used[next].k = k;
    used[next].rows = 0;
    next += is_new;
    ++used[nonzero.k].rows;
  }
  used[next] = {};
  used_.resize(size_t{next} + 1);
}

void HeldTiles::SortByK() {
  // Each `first_row` starts at the end of its range, and falls as the rows are filled in backwards.
  Count end = 0;
  in_slab_.resize(used_.size());
  size_t in_slab = 0;
  for (Index place = 0; place < used_.size(); ++place) {
    UsedK& used = used_[place];
    used.first_row = end += used.rows;
    used.nonzeros = sampled_ ? 0 : used.rows;
    in_slab_[in_slab] = place;
    in_slab += static_cast<size_t>(used.rows != 0) & static_cast<size_t>(used.k >= k_.begin);
  }
  in_slab_.resize(in_slab);
  rows_.resize(read_nonzeros_.size());
  for (size_t i = read_nonzeros_.size(); i-- > 0;) {
    const auto [row, place] = read_nonzeros_[i];
    rows_[--used_[place].first_row] = row;
    if (sampled_) used_[place].nonzeros += read_[row].weight;
  }
}

void HeldTiles::SumShares() {
  shares_.resize(rows_.size());
  Count shares = 0;
  for (const Index place : in_slab_) {
    used_[place].first_share = shares;
    Share share{kMaxIndex, 0, 0};
    for (const Index row : RowsAt(used_[place])) {
      const Row& read = read_[row];
      const bool same = read.holder == share.holder;
      share = {read.holder, (same ? share.nonzeros : 0) + read.weight,
               (same ? share.noise : 0) + read.noise};
      shares += same ? 0U : 1U;
      shares_[shares - 1] = share;
    }
    used_[place + 1].first_share = shares;
  }
}

}  // namespace tailors::internal::inner
