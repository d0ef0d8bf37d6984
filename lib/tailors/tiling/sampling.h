#ifndef TAILORS_TILING_SAMPLING_H_
#define TAILORS_TILING_SAMPLING_H_

#include <span>
#include <vector>

#include "tailors/base/random.h"
#include "tailors/tiling/tiler.h"

namespace tailors::internal {

// How many tiles Swiftiles samples: ⌈k / y⌉, so that about k of them lie in the top share y. It is
// TilerOptions::kAllTiles if y is 0, or if k asks for all tiles.
Count SampleSize(const TilerOptions& options);

// Draws `count` distinct nonempty tiles of `shape` uniformly, or all if there are fewer, and
// returns their occupancies in falling order. Only the tiles that are drawn are measured.
std::vector<Count> SampleTiles(const TileRequest& request, Shape shape, Count count, Random random,
                               Tax& tax);

// The quantile Q of Swiftiles: the occupancy that a share y of the samples exceed. `falling` must
// be sorted in falling order, and must not be empty.
Count UpperQuantile(std::span<const Count> falling, double y);

}  // namespace tailors::internal

#endif  // TAILORS_TILING_SAMPLING_H_
