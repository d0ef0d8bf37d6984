#ifndef TAILORS_PRODUCT_SPILLS_SPILL_COUNTER_H_
#define TAILORS_PRODUCT_SPILLS_SPILL_COUNTER_H_

#include <vector>

#include "tailors/product/row_product.h"
#include "tailors/product/spills/tiled_product.h"

namespace tailors::internal {

// Counts the outputs of rows of Z, and their spills, exactly. Each thread needs its own.
class SpillCounter {
 public:
  // `b_words` is laid out by the tiling's blocks. `blocks_by_slab` is the transposed grid of B's
  // tiles, and `block_bits` is empty or what BlockBitsBySlab() makes of that grid.
  SpillCounter(const TiledProduct& tiled, const WordRows& b_words, const Pattern& blocks_by_slab,
               std::span<const uint64_t> block_bits = {}, Reach reach = Reach::kWholeRow);

  // Without `with_nonzeros`, rows that cannot spill are passed over, so only the spills are right.
  RowCounts CountRows(Span rows, bool with_nonzeros = true);

 private:
  RowCounts CountInBlockRow(Index block_row, Span rows, bool with_nonzeros);
  RowCounts CountInWindow(std::span<const Index> slabs, Index blocks, Span rows);
  Index BitOf(Index pe_slab) const;
  void MarkByPairs(std::span<const Index> slabs, Index blocks);
  void MarkByBitmaps(std::span<const Index> slabs, Index blocks);
  void CountLaterLayers(Span blocks);

  const TiledProduct& tiled_;
  const Pattern& blocks_by_slab_;
  std::span<const uint64_t> block_bits_;
  Reach reach_;
  RowProduct product_;
  SpillTable table_;
  std::vector<Index> number_of_slab_;
  std::vector<uint64_t> words_;   // What `table_` points to. All 0 between windows.
  std::vector<uint64_t> square_;  // 64 rows of bits, on their way to being transposed.
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_SPILLS_SPILL_COUNTER_H_
