// B's tiles as a trace lists them.
#ifndef TAILORS_DATAFLOW_ROW_WISE_GATHERS_H_
#define TAILORS_DATAFLOW_ROW_WISE_GATHERS_H_

#include "tailors/dataflow/row_wise/counts.h"
#include "tailors/dataflow/row_wise/tiles_in_matrix.h"

namespace tailors::internal::row_wise {

// Lists how often each row of each tile of B is read. If `with_reuses`, also finds the reuse
// distances that an LRU cache needs, which takes a pass over the gathers of every tile of B. If
// `with_order`, which the reuses need, also keeps the order of the reads.
Gathers ListGathers(const TilesInMatrix& matrix, const TilingTrace& trace, bool with_reuses,
                    bool with_order);

// Whether counting a cache's misses needs a pass over the reads. The reuse distances are enough for
// LRU, unless DRAM has bursts: their padding depends on each missed row's length.
inline bool ReplaysReads(const Gathers& gathers, const Architecture& machine) {
  return gathers.reuses.empty() || machine.eviction != Eviction::kLru || machine.burst_bytes > 1;
}

class ListedTiles : public TilesOfB {
 public:
  // The trace must have its Gathers, and outlive this object.
  explicit ListedTiles(const TilingTrace& trace);

  void VisitAll(Span tile_rows, Visit visit) const override;
  void VisitOne(Count place, Visit visit) const override;
  Refetches RefetchesOf(const TileOfB& tile, const Architecture& machine) const override;

 private:
  const TilingTrace& trace_;
  const Gathers& gathers_;
  const Pattern& grid_;
};

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_GATHERS_H_
