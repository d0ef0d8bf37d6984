#ifndef TAILORS_TILING_BASIS_H_
#define TAILORS_TILING_BASIS_H_

namespace tailors::internal {

// What a choice of tiles rests on. Each takes in those before it, so a setting can move only the
// tiles whose basis reaches its own.
enum class Basis {
  kGiven,       // Nothing: the user gave the extents.
  kCapacities,  // The sizes of the buffers.
  kOccupancy,   // The matrix's tiles, in the shapes of `shape`.
  kSample,      // A sample of them, under `y`, `k` and `seed`.
  kModel,       // The model's score, and so every setting.
};

}  // namespace tailors::internal

#endif  // TAILORS_TILING_BASIS_H_
