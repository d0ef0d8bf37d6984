#ifndef TAILORS_TILING_BASIS_H_
#define TAILORS_TILING_BASIS_H_

namespace tailors::internal {

// What a choice of tiles depends on, which tells whether changing a setting can change the tiles.
// Each value includes those before it. So a setting that matters from kSample on, such as `y`,
// cannot change tiles whose basis is kOccupancy or earlier.
enum class Basis {
  kGiven,       // Nothing: the user gave the extents.
  kCapacities,  // The sizes of the buffers.
  kOccupancy,   // The occupancies of the matrix's tiles, and the setting `shape`.
  kSample,      // A sample of those tiles, and the settings `y`, `k` and `seed`.
  kModel,       // The model's score, and so every setting.
};

}  // namespace tailors::internal

#endif  // TAILORS_TILING_BASIS_H_
