#ifndef TAILORS_TILING_FEW_SLABS_H_
#define TAILORS_TILING_FEW_SLABS_H_

#include <array>
#include <span>

#include "tailors/tiling/geometry.h"

namespace tailors::internal {

// With large tiles, neighbouring nonzeros keep adding to the same sum, and each add waits for the
// last. It is quicker to write the slabs as bytes, and count each slab's with vector compares.
struct FewSlabs {
  static constexpr Index kMost = 64;

  // Adds nonzeros in row-major order, which must begin at the start of a row. `k` has at most kMost
  // tiles. `starts_row` marks each row's first nonzero with 1; if it is null, rows are not counted.
  void Add(std::span<const Index> columns, const uint8_t* starts_row, const Axis& k);

  std::array<uint32_t, kMost> occupancy{};
  std::array<uint32_t, kMost> rows{};
};

}  // namespace tailors::internal

#endif  // TAILORS_TILING_FEW_SLABS_H_
