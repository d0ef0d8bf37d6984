#ifndef TAILORS_TRACE_SPILL_COUNTER_H_
#define TAILORS_TRACE_SPILL_COUNTER_H_

#include <vector>

#include "tailors/base/parallel.h"
#include "tailors/matrix/workload.h"
#include "tailors/tiling/tile_set.h"
#include "tailors/trace/row_product.h"

namespace tailors {

// A workload cut into PE tiles.
struct TiledProduct {
  const Workload& workload;
  Nest a_nest;
  Nest b_nest;
  const TileSet& a_tiles;
  const TileSet& b_tiles;
};

// What all threads share while they count one tiling's spills.
class SpillIndex {
 public:
  SpillIndex(const TiledProduct& tiled, Count multiplies);

  const TiledProduct& product() const { return product_; }
  const WordRows& b_words() const { return b_words_; }

  // The pairs of nonempty PE tiles that share a k slab: of A's tiles in `slabs`, and of all.
  Count TilePairs(std::span<const Index> slabs) const;
  Count TilePairs() const;

  // For each PE k slab, the tile rows of B that have a tile in it.
  const Pattern& BlocksBySlab() const;

 private:
  TiledProduct product_;
  WordRows b_words_;
  std::vector<Index> b_tiles_in_slab_;
  Lazy<Pattern> blocks_by_slab_;
};

// Counts the outputs of rows of Z, and how often they spill. An output spills once for each later
// GLB k slab in which its block has a pair of nonempty PE tiles. One thread's.
class SpillCounter {
 public:
  explicit SpillCounter(const SpillIndex& index);

  RowCounts CountRows(Span rows);

 private:
  RowCounts CountInBlockRow(Index block_row, Span rows);
  bool ListReachedBlocks(Span rows, Count tile_pairs);
  void MarkFromSlabs(std::span<const Index> slabs, bool set);
  void MarkReachedBlocks();

  const SpillIndex& index_;
  const TiledProduct& tiled_;
  RowProduct product_;
  BlockActivity activity_;
  std::vector<Index> number_of_slab_;
  std::vector<uint64_t> masks_;
  std::vector<Index> bit_of_pe_slab_;  // From 1; 0 where A has no tile in the window.
  std::vector<Index> reached_;
};

}  // namespace tailors

#endif  // TAILORS_TRACE_SPILL_COUNTER_H_
