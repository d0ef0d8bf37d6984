#ifndef TAILORS_DATAFLOW_ROW_WISE_TILES_IN_MATRIX_H_
#define TAILORS_DATAFLOW_ROW_WISE_TILES_IN_MATRIX_H_

#include "tailors/dataflow/row_wise/refetches.h"
#include "tailors/dataflow/row_wise/slab_rows.h"
#include "tailors/dataflow/row_wise/tiles_of_b.h"
#include "tailors/product/output_counts.h"

namespace tailors::internal::row_wise {

// B's tiles, read from the matrix. An object serves one job, since it has scratch space for each of
// that job's threads.
class TilesInMatrix : public TilesOfB {
 public:
  // The first two arguments must outlive this object. `with_order` says that the order of the
  // gathers will be wanted for many of the tiles.
  TilesInMatrix(const OutputCounter& counter, const TilingTrace& trace, bool with_order = false);

  void VisitAll(Span tile_rows, Visit visit) const override;
  void VisitOne(Count place, Visit visit) const override;
  Refetches RefetchesOf(const TileOfB& tile, const Architecture& machine) const override;

  // Lists the gathers of the tile's stay. The tile must have its `ks`.
  void ForEachGather(const TileOfB& tile, TakeGathers take) const;

  // The columns of A's nonzeros in one slab, in the order in which they stream past.
  std::span<const Index> ReadsIn(Index slab) const;

  // The rows of A and the rows k of B that take part in some multiply.
  Count EffectualRows() const;

 private:
  // The nonempty rows of B within some box, and space for counting their nonzeros.
  struct Rows {
    Buffer<Index> ks;
    Buffer<GatheredRow> rows;
    Buffer<Index> spare;
  };

  void List(const Box& box, Rows& found) const;
  void ListByCounting(const Box& box, Rows& found) const;
  uint32_t ReadsOf(Index k) const;

  const Workload& workload_;
  const Pattern& grid_;
  const Nest& nest_;
  const RowSizes& sizes_;
  Buffer<uint32_t> reads_;  // The nonzeros in each column of A. For A·Aᵀ, `sizes_` has them.
  const Pattern* a_by_k_ = nullptr;  // Null unless the tiles are many, and their order is wanted.
  Lazy<SlabRows> a_rows_;
  mutable PerThread<Rows> scratch_;
};

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_TILES_IN_MATRIX_H_
