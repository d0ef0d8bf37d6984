#ifndef TAILORS_TILING_SAMPLING_H_
#define TAILORS_TILING_SAMPLING_H_

#include <span>
#include <vector>

#include "tailors/base/random.h"
#include "tailors/tiling/tiler.h"

namespace tailors::internal {

// ⌈k / y⌉, or TilerOptions::kAllTiles.
Count SampleSize(const TilerOptions& options);

// The occupancies, in falling order, of `count` distinct nonempty tiles of `shape` drawn
// uniformly; of all of them if there are fewer. Only tiles that are drawn are measured.
std::vector<Count> SampleTiles(const TileRequest& request, Shape shape, Count count, Random random,
                               Tax& tax);

// Q: the occupancy that a share y of the `falling` samples lie above. There must be a sample.
Count UpperQuantile(std::span<const Count> falling, double y);

}  // namespace tailors::internal

#endif  // TAILORS_TILING_SAMPLING_H_
