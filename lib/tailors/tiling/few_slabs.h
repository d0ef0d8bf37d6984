#ifndef TAILORS_TILING_FEW_SLABS_H_
#define TAILORS_TILING_FEW_SLABS_H_

#include <array>
#include <span>

#include "tailors/tiling/geometry.h"

namespace tailors::internal {

// Sums the nonzeros and the nonempty rows of one row of tiles by slab, where there are few slabs.
// It does the job of SlabSums, and is quicker when tiles are large.
struct FewSlabs {
  static constexpr Index kMost = 64;

  // Adds the nonzeros whose k coordinates are `columns`. They must be in row-major order, and begin
  // at the start of a row. `k` must have at most kMost tiles. `starts_row` has a byte for each
  // nonzero, which is 1 for the first of a row and otherwise 0; if it is null, rows are not
  // counted.
  void Add(std::span<const Index> columns, const uint8_t* starts_row, const Axis& k);

  // Both are indexed by slab.
  std::array<uint32_t, kMost> occupancy{};
  std::array<uint32_t, kMost> rows{};
};

}  // namespace tailors::internal

#endif  // TAILORS_TILING_FEW_SLABS_H_
