#ifndef TAILORS_PRODUCT_ROW_PRODUCT_H_
#define TAILORS_PRODUCT_ROW_PRODUCT_H_

#include <vector>

#include "tailors/product/word_rows.h"

namespace tailors::internal {

// For one row of output blocks: in which GLB k slabs each block has a pair of nonempty PE tiles.
// The slabs in which A has a tile are numbered from 0; a window of them has bits in `masks`.
struct BlockActivity {
  Divider slab_of_k{1};
  const Index* number_of_slab = nullptr;
  Index first_number = 0;  // Of the window.
  Index layers = 0;        // Words of `masks` for each block.
  const uint64_t* masks = nullptr;
};

// The same as a table, from which one load gives an output's spills. A layer has a word for each
// block. Its low bits stand for the layer's slabs, and the rest count the active slabs of later
// layers.
struct SpillTable {
  static constexpr Index kLayerSlabs = 48;
  static constexpr Index kMostLayers = (Index{1} << (64 - kLayerSlabs)) / kLayerSlabs;

  Divider slab_of_k{1};
  const Index* number_of_slab = nullptr;
  Index first_number = 0;
  Index layers = 0;
  size_t layer_words = 0;
  const uint64_t* words = nullptr;
};

// Which outputs of a row are visited.
enum class Reach {
  kWholeRow,
  // Only those up to the diagonal; those below it also count for their mirror images. It is for
  // A·Aᵀ, with rows and columns cut alike, and gives the right sum over all the rows.
  kMirrored,
};

struct RowCounts {
  Count nonzeros = 0;
  Count spilled = 0;
};

// Outputs of one block that a row's nonzero at `k` is the first to reach.
struct NewOutputs {
  Index k;
  Index block;
  Index count;
};

// An output, and the k that first reaches it.
struct PickedOutput {
  Index k;
  Index column;
};

// The symbolic product, a row of Z at a time (Gustavson, 1978), in a bitmap over N. Each thread
// needs its own.
class RowProduct {
 public:
  static constexpr size_t kBitmapStride = 8;  // Words in the widest vector.

  // A word of the bitmap. It is empty unless its stamp is the current row's, so none is cleared.
  struct Cell {
    uint64_t bits = 0;
    uint32_t stamp = 0;
    Index block = 0;
  };

  RowProduct(const Pattern& a, const WordRows& b);

  // The nonzeros of Z in `rows`. With `activity`, each is also counted as spilled once for every
  // slab of the window that is active for its block after the slab that first reaches it.
  RowCounts CountRows(Span rows, const BlockActivity* activity = nullptr);

  // The same, with a table or none.
  RowCounts CountRows(Span rows, Reach reach, const SpillTable* table);

  void ListNewOutputs(Span rows, std::vector<NewOutputs>& list);

  // Of a row's outputs in the order that they are reached, those at the rising `ordinals`. The
  // words must have N as one block.
  std::vector<PickedOutput> PickOutputs(Index row, std::span<const Count> ordinals);

  // What the kernel works on.
  struct State {
    const Pattern& a;
    const WordRows& b;
    Buffer<Cell> cells;
    std::vector<uint64_t> bitmap;  // For rows with so many steps that clearing it is cheap.
    uint32_t stamp = 0;
    Divider block_of_word{1};
  };

 private:
  void MakeRoomForStamps(Span rows);

  State state_;
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_ROW_PRODUCT_H_
