#ifndef TAILORS_PRODUCT_ROW_PRODUCT_H_
#define TAILORS_PRODUCT_ROW_PRODUCT_H_

#include <atomic>
#include <vector>

#include "tailors/base/bits.h"
#include "tailors/product/word_rows.h"

namespace tailors::internal {

// What the product needs in order to count the spills of one row of output blocks. A GLB slab is
// "active" for a block if the block has a pair of nonempty PE tiles in that slab. An output spills
// once for each active slab after the slab that first reaches it.
//
// The GLB slabs in which A has a tile in this row of blocks are numbered from 0. `masks` covers a
// window of consecutive numbers, with a bit for each block and slab that is set if the slab is
// active.
//
// The library itself uses SpillTable. This form stays because release 0.1.0 offered it.
struct BlockActivity {
  Divider slab_of_k{1};                   // Gives the GLB slab of a k coordinate.
  const Index* number_of_slab = nullptr;  // Indexed by GLB slab.
  Index first_number = 0;                 // The number of the window's first slab.
  Index layers = 0;                       // How many words of `masks` each block has.
  const uint64_t* masks = nullptr;
};

// The same information as BlockActivity, arranged so that one load gives an output's spills. The
// window is cut into layers of kLayerSlabs slabs, and a layer has one word for each block. The
// word's low kLayerSlabs bits say which of the layer's slabs are active. Its high bits hold the
// number of active slabs in all later layers.
struct SpillTable {
  static constexpr Index kLayerSlabs = 48;
  // With more layers, that number could overflow the high bits.
  static constexpr Index kMostLayers = (Index{1} << (64 - kLayerSlabs)) / kLayerSlabs;

  // The part of the table that gives the spills of the outputs that one k is the first to reach.
  struct After {
    Count SpillsIn(Index block) const {
      return CountBits(layer[block] & later) + (layer[block] >> kLayerSlabs);
    }

    const uint64_t* layer = nullptr;  // The layer in which the slabs after k's slab begin.
    uint64_t later = 0;               // The bits of those later slabs in that layer.
  };

  After SlabsAfter(Index k) const {
    const Index next = number_of_slab[slab_of_k(k)] + 1;
    const Index bit = next - std::min(next, first_number);
    const Index number = std::min(bit / kLayerSlabs, layers - 1);
    return {words + number * layer_words,
            (uint64_t{1} << kLayerSlabs) -
                (uint64_t{1} << std::min(bit - number * kLayerSlabs, kLayerSlabs))};
  }

  Divider slab_of_k{1};
  const Index* number_of_slab = nullptr;
  Index first_number = 0;
  Index layers = 0;
  size_t layer_words = 0;  // The distance in `words` from one layer to the next.
  const uint64_t* words = nullptr;
};

// Which outputs of a row of Z are visited.
enum class Reach {
  kWholeRow,
  // Only the outputs up to the diagonal, with each one below the diagonal counted twice. This
  // halves the work for A·Aᵀ, which is symmetric, provided that M and N are tiled alike. Only the
  // sum over all rows is right, not the count of a single row.
  kMirrored,
};

// The outputs of some rows of Z, and how many times they spill in all.
struct RowCounts {
  Count nonzeros = 0;
  Count spilled = 0;
};

// `count` outputs in `block`, which the nonzero of A at `k` is the first in its row to reach.
struct NewOutputs {
  Index k;
  Index block;
  Index count;
};

// An output of a row of Z, and the smallest k whose multiply reaches it.
struct PickedOutput {
  Index k;
  Index column;
};

// For each row of Z, whether two multiplies reach one of its outputs. The diagonal of A·Aᵀ, which
// all of a row's nonzeros reach, does not count.
using RowsWithRepeats = std::vector<std::atomic<bool>>;

// The symbolic product: finds which outputs of Z = A·B are nonzero, a row at a time, without
// computing their values. Each thread needs its own.
class RowProduct {
 public:
  static constexpr size_t kBitmapStride = 8;  // Words in the widest vector.

  // A word of the bitmap that holds the current row of Z. `bits` counts as empty unless `stamp` is
  // the current row's, so the bitmap need not be cleared between rows.
  struct Cell {
    uint64_t bits = 0;
    uint32_t stamp = 0;
    Index block = 0;  // The output block that the word's columns belong to.
  };

  RowProduct(const Pattern& a, const WordRows& b);

  // Counts the outputs in `rows` of Z. With `activity`, it also counts their spills in the slabs of
  // that window, and `rows` must then lie in one row of blocks.
  RowCounts CountRows(Span rows, const BlockActivity* activity = nullptr);

  // The same, with the active slabs in a SpillTable. If `table` is null, spills are not counted.
  RowCounts CountRows(Span rows, Reach reach, const SpillTable* table);

  // Marks the rows of Z that have repeats, and returns the outputs of `rows`. B's WordRows must not
  // be packed. With Reach::kMirrored, the marks are complete only when all rows have been done.
  Count MarkRepeats(Span rows, Reach reach, RowsWithRepeats& repeats);

  // Appends to `list` the outputs of `rows`, row by row and in the order that they are first
  // reached.
  void ListNewOutputs(Span rows, std::vector<NewOutputs>& list);

  // Numbers the outputs of `row` from 0 in the order that they are first reached, and returns those
  // with the numbers `ordinals`, which must be sorted. `b` must have all of N as one block.
  std::vector<PickedOutput> PickOutputs(Index row, std::span<const Count> ordinals);

  // The data of the kernels. It is public because they are free functions, compiled once for each
  // instruction set.
  struct State {
    const Pattern& a;
    const WordRows& b;
    Buffer<Cell> cells;
    // A second bitmap, without stamps, for rows that take so many steps that clearing all of it
    // afterwards is cheap in comparison.
    std::vector<uint64_t> bitmap;
    uint32_t stamp = 0;  // That of the current row.
    Divider block_of_word{1};
  };

 private:
  // Restarts the stamps from 0 if multiplying `rows` would make them wrap around.
  void MakeRoomForStamps(Span rows);

  State state_;
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_ROW_PRODUCT_H_
