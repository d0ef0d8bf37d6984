#ifndef TAILORS_DATAFLOW_INNER_GANGS_FIBER_OUTPUTS_H_
#define TAILORS_DATAFLOW_INNER_GANGS_FIBER_OUTPUTS_H_

#include "absl/container/flat_hash_map.h"
#include "tailors/dataflow/inner/gangs/held_tiles.h"
#include "tailors/product/output_shares.h"

namespace tailors::internal::inner {

// Counts the outputs of a gang of strips in single columns of Z. Each thread needs its own.
class FiberOutputs {
 public:
  // All three arguments must outlive this object.
  FiberOutputs(const Workload& workload, const TilingTrace& trace, const HeldTiles& held)
      : workload_(workload), trace_(trace), held_(held) {}

  // Call this after each HeldTiles::Read().
  void BeginGang();

  // The outputs in column `n`, which is in B's row of PE tiles `tile_row`. Those that earlier GLB
  // slabs reached are spills, if their block has a pair of PE tiles in this GLB slab. Those that
  // this slab is the first to reach are new. Adds the work that it took to `work`.
  OutputShare Of(Index n, Index tile_row, double& work);

  // About the most work that Of() takes for a column of B with so many nonzeros and multiplies.
  double WorkFor(double nonzeros, double multiplies) const;

 private:
  Count Reach(std::span<const Index> ks, std::vector<uint64_t>& reached);
  Index WholeRowOf(Index row) const { return held_.cuts_rows() ? held_.rows()[row].whole : row; }
  bool IsReadBack(Index holder, Index tile_row);

  const Workload& workload_;
  const TilingTrace& trace_;
  const HeldTiles& held_;
  // A bit for each of the gang's rows: whether earlier slabs reach it, and whether this one does.
  std::vector<uint64_t> before_;
  std::vector<uint64_t> here_;
  Span words_;  // The words of those two that may have a bit set.
  // The same kind of bitmap for the values of k that many rows use, and where each begins. Each
  // has only the words from its first row to its last.
  std::vector<uint64_t> bitmaps_;
  absl::flat_hash_map<Index, size_t> bitmap_of_k_;
  // For each holder, the last row of B's tiles that was asked about, and whether the two share a
  // slab.
  std::vector<std::pair<Index, bool>> shares_a_slab_;
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_FIBER_OUTPUTS_H_
