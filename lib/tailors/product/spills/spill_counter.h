#ifndef TAILORS_PRODUCT_SPILLS_SPILL_COUNTER_H_
#define TAILORS_PRODUCT_SPILLS_SPILL_COUNTER_H_

#include <optional>
#include <vector>

#include "tailors/product/fresh_outputs.h"
#include "tailors/product/row_product.h"
#include "tailors/product/spills/tiled_product.h"

namespace tailors::internal {

// Counts the outputs of rows of Z, and their spills, exactly. Each thread needs its own.
class SpillCounter {
 public:
  // `b_words` must be laid out by the tiling's output blocks. `blocks_by_slab` is the transpose of
  // the grid of B's PE tiles: for each PE slab, the blocks that have a tile in it. `block_bits` is
  // the same as bitmaps, from BlockBitsBySlab(); it only saves time, and may be empty.
  SpillCounter(const TiledProduct& tiled, const WordRows& b_words, const Pattern& blocks_by_slab,
               std::span<const uint64_t> block_bits = {}, Reach reach = Reach::kWholeRow);

  // The same, but the rows are multiplied by FreshOutputs. The groups of `plan` must be the blocks,
  // and its tiles of K the GLB slabs. The counts are void if the plan passes its limit.
  SpillCounter(const TiledProduct& tiled, const FreshPlan& plan, const Pattern& blocks_by_slab,
               std::span<const uint64_t> block_bits);

  // If `with_nonzeros` is false, rows that cannot spill are skipped, and only `spilled` is valid.
  RowCounts CountRows(Span rows, bool with_nonzeros = true);

 private:
  // Counts `rows` with the table of `block_row`. They may begin in earlier rows of blocks, if those
  // have their tiles in the same slabs.
  RowCounts CountInBlockRow(Index block_row, std::span<const Index> slabs, Span rows,
                            bool with_nonzeros);
  // Fills the table from the PE `slabs` of one window, multiplies `rows`, and clears the table.
  // Only the first `blocks` blocks are needed.
  RowCounts CountInWindow(std::span<const Index> slabs, Index blocks, Span rows);
  // Counts the outputs of `rows`, and their spills too unless `table` is null.
  RowCounts Multiply(Span rows, const SpillTable* table);
  // The position, within the current window, of the GLB slab that holds `pe_slab`.
  Index BitOf(Index pe_slab) const;
  // Two ways to set the table's bits: one pair of tiles at a time, or 64 blocks at a time.
  void MarkByPairs(std::span<const Index> slabs, Index blocks);
  void MarkByBitmaps(std::span<const Index> slabs, Index blocks);
  // Fills in the high bits of the table's words for `blocks`: the active slabs of all later layers.
  void CountLaterLayers(Span blocks);

  const TiledProduct& tiled_;
  const Pattern& blocks_by_slab_;
  std::span<const uint64_t> block_bits_;
  Reach reach_;
  const FreshPlan* plan_ = nullptr;
  std::optional<RowProduct> product_;  // Only one of these two is made.
  std::optional<FreshOutputs> fresh_;
  SpillTable table_;
  std::vector<Index> number_of_slab_;
  std::vector<uint64_t> words_;   // The words of `table_`. All 0 between windows.
  std::vector<uint64_t> square_;  // The 64 bitmaps that MarkByBitmaps() transposes.
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_SPILLS_SPILL_COUNTER_H_
