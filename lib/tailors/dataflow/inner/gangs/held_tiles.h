#ifndef TAILORS_DATAFLOW_INNER_GANGS_HELD_TILES_H_
#define TAILORS_DATAFLOW_INNER_GANGS_HELD_TILES_H_

#include <vector>

#include "tailors/base/buffer.h"
#include "tailors/base/sparse_table.h"
#include "tailors/dataflow/inner/gangs/fiber_source.h"
#include "tailors/dataflow/inner/gangs/gang_list.h"
#include "tailors/dataflow/inner/gangs/rules.h"
#include "tailors/product/fiber_pairs.h"
#include "tailors/tiling/locator.h"

namespace tailors::internal::inner {

// A's side of a gang that is being measured, which is the same for every GLB tile of B. A *holder*
// is a strip or a single tile. It becomes a holding wherever B has a tile to match it. Each thread
// needs its own HeldTiles.
class HeldTiles {
 public:
  struct Tile {
    Index row = 0;
    Index slab = 0;
    Index holder = 0;
    Load load;
    Count position = 0;  // How many nonzeros are stored before it in its GLB tile.
  };

  // The sums over the tiles of one slab.
  struct InSlab {
    std::vector<Index> tiles;  // Places in tiles().
    TileSize size;
  };

  // Of a strip with many rows, only a sample is read. Then a row stands for `weight` rows. It also
  // belongs to one half of the sample, so its `noise` is that weight for the first half, and the
  // negative for the second.
  struct Row {
    Index holder = 0;
    // Where runs cut a row of A, each part is a Row. This is the number of the first part.
    Index whole = 0;
    Index weight = 1;
    int32_t noise = 0;
  };

  // The sums of the weights and the noise of one holder's rows that have a nonzero at some k.
  struct Share {
    Index holder;
    Index nonzeros;
    int32_t noise;
  };

  // A value of k at which the gang's rows have nonzeros. With strips, those in earlier GLB slabs
  // are included, since the outputs that they reached are read back.
  // Its members have no defaults, so that making room for many costs nothing.
  struct UsedK {
    Index k;
    Index rows;
    Count nonzeros;     // The sum of those rows' weights.
    Count first_row;    // Where RowsAt() begins.
    Count first_share;  // Where SharesAt() begins.
  };

  // `workload` and `trace` must outlive this object, as must the `fibers` of A (see FiberSource).
  HeldTiles(const Workload& workload, const TilingTrace& trace, const GangKind& kind,
            const TileFibers* fibers);

  // Lists the tiles of another gang.
  void MoveTo(const Gang& gang);

  // Reads their nonzeros. With strips it reads a sample of about `rows`, but at least
  // `rows_in_each` of each strip. Returns the work that this took: see Accuracy::work_limit.
  double Read(double rows, double rows_in_each, Random& random);

  // The part of Read() that FibersOf() needs. Returns its work.
  double ReadFibers();

  bool cuts_rows() const { return std::holds_alternative<Runs>(trace_.cut); }
  // For a dense B that is cut into runs: how many nonzeros a holder has within `k`.
  Count NonzerosWithin(Index holder, Span k) const {
    const std::vector<Index>& ks = sorted_ks_[holder];
    return static_cast<Count>(std::ranges::lower_bound(ks, k.end) -
                              std::ranges::lower_bound(ks, k.begin));
  }

  bool sampled() const { return sampled_; }

  Span slabs() const { return slabs_; }
  Span k() const { return k_; }
  std::span<const Tile> tiles() const { return tiles_; }  // In row-major order.
  const InSlab& OfSlab(Index slab) const { return by_slab_[slab - slabs_.begin]; }
  size_t holders() const { return first_tiles_.size(); }
  const Tile& FirstTileOf(Index holder) const { return tiles_[first_tiles_[holder]]; }

  // Only under skip-ahead, with a sparse B, and after Read() or ReadFibers().
  WeighedFibers FibersOf(Index tile) const { return fibers_[tile]; }

  // All that follows needs Read().
  //
  // Only with strips: the rows whose first nonzero is in this GLB slab, and those with an earlier
  // one.
  Count fresh_rows() const { return fresh_rows_; }
  Count begun_rows() const { return begun_rows_; }

  // The rest is for a sparse B, and is empty for single tiles under skip-ahead. The gang's nonempty
  // rows are numbered from 0.
  std::span<const UsedK> used_ks() const { return std::span(used_).subspan(1, used_.size() - 2); }
  // The places, for InPlace(), of the values of k in the gang's own slab.
  std::span<const Index> places_in_slab() const { return in_slab_; }
  // The place of a k that the gang does not use is 0, and the entry there has no nonzeros. All
  // values of k after the gang's slab share an entry of the table, which spares cache misses.
  Index PlaceOf(Index k) const { return place_of_k_[std::min(k, k_.end)]; }
  const UsedK& InPlace(Index place) const { return used_[place]; }
  // The gang's nonzeros at all these values of k.
  Count NonzerosAt(std::span<const Index> ks) const {
    Count sum = 0;
    for (const Index k : ks) sum += InPlace(PlaceOf(k)).nonzeros;
    return sum;
  }
  std::span<const Index> RowsAt(const UsedK& k) const {
    return {rows_.data() + k.first_row, k.rows};
  }
  std::span<const Share> SharesAt(const UsedK& k) const {
    return {shares_.data() + k.first_share, shares_.data() + (&k + 1)->first_share};
  }
  std::span<const Row> rows() const { return read_; }

 private:
  struct Nonzero {
    Index row;
    Index k;  // PlaceKs() replaces it by its place in `used_`.
  };

  void AddRow(const Row& row, std::span<const Index> ks);
  void ReadStrips(double rows_in_each, Random& random);
  void ReadSingleTiles();
  void PlaceKs();
  void SortByK();
  void SumShares();

  const Workload& workload_;
  const OperandTrace& trace_;
  GangKind kind_;
  TileLocator locator_;
  Span slabs_;
  Span k_;
  Count nonzeros_ = 0;
  std::vector<Tile> tiles_;
  std::vector<InSlab> by_slab_;
  std::vector<Index> first_tiles_;  // Of each holder.
  FiberSource source_;
  std::vector<WeighedFibers> fibers_;
  Count fresh_rows_ = 0;
  Count begun_rows_ = 0;
  bool sampled_ = false;

  SparseTable place_of_k_;  // In `used_`, or 0.
  Buffer<UsedK> used_;      // With an empty entry at each end.
  Buffer<Index> in_slab_;
  std::vector<uint64_t> in_use_;  // For PlaceKs(): a bit for each k of the slab.
  Buffer<Row> read_;
  std::vector<std::vector<Index>> sorted_ks_;  // For NonzerosWithin().
  Buffer<Nonzero> read_nonzeros_;              // In row-major order.
  Buffer<Index> rows_;
  Buffer<Share> shares_;
};

// Whether the steps are found by intersecting pairs of fibers, or else by counting multiplies. A
// dense B needs no intersection, so its steps are always the multiplies.
inline bool WalksRowPairs(const Workload& workload, const GangKind& kind) {
  return kind.skip_ahead && !workload.b().dense();
}

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_HELD_TILES_H_
