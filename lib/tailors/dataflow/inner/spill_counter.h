#ifndef TAILORS_DATAFLOW_INNER_SPILL_COUNTER_H_
#define TAILORS_DATAFLOW_INNER_SPILL_COUNTER_H_

#include <vector>

#include "tailors/dataflow/inner/tiled_product.h"
#include "tailors/product/row_product.h"

namespace tailors::internal::inner {

// Counts the outputs of rows of Z, and their spills, exactly. One thread's.
class SpillCounter {
 public:
  // `b_words` is laid out by the tiling's blocks. `blocks_by_slab` is the transposed grid of B's
  // tiles.
  SpillCounter(const TiledProduct& tiled, const WordRows& b_words, const Pattern& blocks_by_slab);

  RowCounts CountRows(Span rows);

 private:
  RowCounts CountInBlockRow(Index block_row, Span rows);
  Index BitOf(Index pe_slab) const;
  Count Mark(std::span<const Index> slabs);
  void Unmark(std::span<const Index> slabs);

  const TiledProduct& tiled_;
  const Pattern& blocks_by_slab_;
  RowProduct product_;
  BlockActivity activity_;
  std::vector<Index> number_of_slab_;
  std::vector<uint64_t> masks_;
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_SPILL_COUNTER_H_
