// For each row of output blocks, a bit is set for every (block, GLB slab) with a pair of nonempty
// PE tiles; the product kernel then weighs each new output by the bits after its own. The bits
// come from walking the pairs slab by slab or, when the rows reach few blocks, from those blocks.
#include "tailors/trace/spill_counter.h"

#include "tailors/matrix/compress.h"

namespace tailors {
namespace {

// Slabs are handled in windows that keep the masks within this many words.
constexpr Count kMaxMaskWords = Count{1} << 21;

}  // namespace

SpillIndex::SpillIndex(const TiledProduct& tiled, Count multiplies)
    : product_(tiled),
      b_words_(tiled.workload.b_by_k(), tiled.b_nest.rows, multiplies),
      b_tiles_in_slab_(tiled.b_nest.k.tiles()) {
  const Pattern& grid = tiled.b_tiles.grid;
  for (const Index slab : grid.Rows(0, grid.rows())) ++b_tiles_in_slab_[slab];
}

Count SpillIndex::TilePairs(std::span<const Index> slabs) const {
  Count pairs = 0;
  for (const Index slab : slabs) pairs += b_tiles_in_slab_[slab];
  return pairs;
}

Count SpillIndex::TilePairs() const {
  return TilePairs(product_.a_tiles.grid.Rows(0, product_.a_tiles.grid.rows()));
}

const Pattern& SpillIndex::BlocksBySlab() const {
  return blocks_by_slab_.Get([this] { return Transpose(product_.b_tiles.grid); });
}

SpillCounter::SpillCounter(const SpillIndex& index)
    : index_(index),
      tiled_(index.product()),
      product_(tiled_.workload.a(), index.b_words()),
      number_of_slab_(tiled_.a_nest.k.outer_tiles()),
      bit_of_pe_slab_(tiled_.a_nest.k.tiles()) {
  activity_.slab_of_k = Divider(tiled_.a_nest.k.outer());
  activity_.number_of_slab = number_of_slab_.data();
}

RowCounts SpillCounter::CountRows(Span rows) {
  RowCounts total;
  for (Index row = rows.begin; row < rows.end;) {
    const Index block_row = tiled_.a_nest.rows.TileOf(row);
    const Index end = std::min(rows.end, tiled_.a_nest.rows.SpanOf(block_row).end);
    const RowCounts counts = CountInBlockRow(block_row, {row, end});
    total.nonzeros += counts.nonzeros;
    total.spilled += counts.spilled;
    row = end;
  }
  return total;
}

RowCounts SpillCounter::CountInBlockRow(Index block_row, Span rows) {
  const Axis& k = tiled_.a_nest.k;
  std::span<const Index> slabs = tiled_.a_tiles.grid.Row(block_row);
  Index numbered = 0;
  Index previous = kMaxIndex;
  for (const Index slab : slabs) {
    numbered += std::exchange(previous, k.ParentOf(slab)) != k.ParentOf(slab) ? 1U : 0U;
    number_of_slab_[previous] = numbered - 1;
  }
  const Count blocks = tiled_.b_nest.rows.tiles();
  if (numbered <= 1 || blocks == 0) return product_.CountRows(rows);

  activity_.layers =
      static_cast<Index>(std::min(CeilDiv(numbered, 64), CeilDiv(kMaxMaskWords, blocks)));
  const Count words = blocks * activity_.layers;
  if (masks_.size() < words) masks_.resize(words);
  activity_.masks = masks_.data();
  const Count tile_pairs = index_.TilePairs(slabs);
  const bool from_blocks = ListReachedBlocks(rows, tile_pairs);

  RowCounts total;
  for (activity_.first_number = 0; !slabs.empty();
       activity_.first_number += 64 * activity_.layers) {
    size_t size = 0;
    for (; size < slabs.size(); ++size) {
      const Index bit = number_of_slab_[k.ParentOf(slabs[size])] - activity_.first_number;
      if (bit >= 64 * activity_.layers) break;
      bit_of_pe_slab_[slabs[size]] = bit + 1;
    }
    const std::span<const Index> window = slabs.first(size);
    slabs = slabs.subspan(size);

    from_blocks ? MarkReachedBlocks() : MarkFromSlabs(window, true);
    const RowCounts counts = product_.CountRows(rows, &activity_);
    total = {counts.nonzeros, total.spilled + counts.spilled};

    if (from_blocks) {
      for (const Count block : reached_)
        std::fill_n(&masks_[block * activity_.layers], activity_.layers, 0);
    } else if (words < 8 * tile_pairs) {
      std::fill_n(masks_.begin(), words, 0);
    } else {
      MarkFromSlabs(window, false);
    }
    for (const Index slab : window) bit_of_pe_slab_[slab] = 0;
  }
  return total;
}

// False if going from the blocks would cost more than walking `tile_pairs`.
bool SpillCounter::ListReachedBlocks(Span rows, Count tile_pairs) {
  const Pattern& b = tiled_.workload.b_by_k();
  const Count affordable =
      tile_pairs / CeilDiv(tiled_.b_tiles.size() + 1, tiled_.b_nest.rows.tiles());
  const std::span<const Index> a_columns = tiled_.workload.a().Rows(rows.begin, rows.end);
  if (a_columns.size() > affordable) return false;
  reached_.clear();
  for (const Index k : a_columns) {
    if (reached_.size() + b.Row(k).size() > affordable) return false;
    for (const Index column : b.Row(k)) reached_.push_back(tiled_.b_nest.rows.TileOf(column));
  }
  return true;
}

// Sets the bits of the tile pairs in `slabs`, or clears them.
void SpillCounter::MarkFromSlabs(std::span<const Index> slabs, bool set) {
  const Pattern& blocks_by_slab = index_.BlocksBySlab();
  const size_t layers = activity_.layers;
  for (const Index slab : slabs) {
    const Index bit = bit_of_pe_slab_[slab] - 1;
    uint64_t* layer = masks_.data() + bit / 64;
    if (set) {
      for (const Index block : blocks_by_slab.Row(slab))
        layer[block * layers] |= uint64_t{1} << (bit % 64);
    } else {
      for (const Index block : blocks_by_slab.Row(slab)) layer[block * layers] = 0;
    }
  }
}

void SpillCounter::MarkReachedBlocks() {
  for (const Index block : reached_) {
    uint64_t* mask = &masks_[size_t{block} * activity_.layers];
    for (const Index slab : tiled_.b_tiles.grid.Row(block)) {
      const Index bit = bit_of_pe_slab_[slab];
      if (bit != 0) mask[(bit - 1) / 64] |= uint64_t{1} << ((bit - 1) % 64);
    }
  }
}

}  // namespace tailors
