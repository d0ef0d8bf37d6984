#ifndef TAILORS_TILING_DISTRIBUTION_H_
#define TAILORS_TILING_DISTRIBUTION_H_

#include <span>
#include <vector>

#include "tailors/base/numbers.h"

namespace tailors::internal {

// The distribution of occupancy over a set of tiles. It stores cumulative totals at each distinct
// occupancy, so that a question such as how many tiles exceed a capacity takes one binary search.
class Distribution {
 public:
  // Bin i holds the tiles with edges[i] <= occupancy < edges[i + 1].
  struct Histogram {
    std::vector<Count> edges;
    std::vector<Count> tiles;
  };

  Distribution() = default;
  explicit Distribution(std::span<const uint32_t> occupancies);

  // Adds the tiles of another distribution.
  void operator+=(const Distribution& more);

  Count tiles() const { return steps_.empty() ? 0 : steps_.back().tiles; }
  Count nonzeros() const { return steps_.empty() ? 0 : steps_.back().nonzeros; }
  Count max() const { return steps_.empty() ? 0 : steps_.back().occupancy; }

  // How many tiles have more than `occupancy` nonzeros, and all the nonzeros in those tiles.
  Count TilesAbove(Count occupancy) const { return tiles() - UpTo(occupancy).tiles; }
  Count NonzerosAbove(Count occupancy) const { return nonzeros() - UpTo(occupancy).nonzeros; }

  // The least occupancy that `percent` of the tiles do not exceed; 0 if there are none.
  Count Percentile(Count percent) const;

  // At most `bins` bins, of equal width on a logarithmic scale.
  Histogram Bin(int bins) const;

 private:
  // Totals over the tiles of this occupancy or less.
  struct Step {
    Count occupancy = 0;
    Count tiles = 0;
    Count nonzeros = 0;
  };

  Step UpTo(Count occupancy) const;

  std::vector<Step> steps_;  // In rising order of occupancy.
};

}  // namespace tailors::internal

#endif  // TAILORS_TILING_DISTRIBUTION_H_
