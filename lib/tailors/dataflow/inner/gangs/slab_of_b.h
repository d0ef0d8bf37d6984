#ifndef TAILORS_DATAFLOW_INNER_GANGS_SLAB_OF_B_H_
#define TAILORS_DATAFLOW_INNER_GANGS_SLAB_OF_B_H_

#include <vector>

#include "tailors/dataflow/inner/gangs/gang_drawer.h"

namespace tailors::internal::inner {

// About how many of a gang's multiplies are with the GLB tile of B in row `n1`. A list of these may
// name a tile several times.
struct LikelyMultiplies {
  Index n1 = 0;
  double multiplies = 0;
};

// B's GLB tiles in one GLB slab, which are those that a gang in that slab meets.
class SlabOfB {
 public:
  struct DrawnTile {
    Index n1 = 0;
    double weight = 1;  // 1 / its chance of being drawn.
    double share = 0;   // PairSize::ShareOf() of the gang with this tile.
  };

  // `by_slab` is the transposed grid of B's GLB tiles. If the trace lacks those, they are counted
  // from the matrix. If `by_fibers`, a tile's steps follow its fibers, and not its multiplies.
  SlabOfB(const Workload& workload, const OperandTrace& b, const Pattern& by_slab, Index k1,
          bool by_fibers);

  size_t tiles() const { return sums_.size() - 1; }

  // Draws about `draws` tiles for `gang`, each with a chance that follows its share of `all`.
  // `start` must be uniformly random in [0, 1).
  std::vector<DrawnTile> Draw(const Gang& gang, std::vector<LikelyMultiplies> likely,
                              const PairSize& all, double draws, double start) const;

 private:
  // A tile, and the sums over the tiles before it.
  struct Sums {
    Index n1 = kMaxIndex;
    double nonzeros = 0;
    double steps = 0;     // Roughly in proportion to the tiles' steps with any gang.
    double fullness = 0;  // The fourth powers of their nonzeros.
  };

  std::vector<Sums> sums_{1};  // The last entry has no tile.
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_SLAB_OF_B_H_
