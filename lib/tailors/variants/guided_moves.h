#ifndef TAILORS_VARIANTS_GUIDED_MOVES_H_
#define TAILORS_VARIANTS_GUIDED_MOVES_H_

#include <span>
#include <vector>

#include "tailors/config/architecture.h"
#include "tailors/matrix/workload.h"
#include "tailors/tiling/geometry.h"

// The candidates of the variant `guided`: where its search starts, and how it steps.
namespace tailors::internal {

// How a move changes each extent of one level: 1 multiplies it by the move's factor, -1 divides it
// by that factor, and 0 leaves it.
struct Directions {
  int m = 0;
  int k = 0;
  int n = 0;
};

struct Move {
  Directions glb{};
  Directions pe{};
};

// In the order in which the search tries them.
std::span<const Move> Moves();

// The tiling after `move`. Each extent that changes is rounded so that it cuts its enclosing tile,
// or the whole matrix, into equal parts.
Tiling Moved(const Tiling& from, const Move& move, double factor, Extents whole);

// Starting points that cut K into ever more slabs: from one, up to four times as many as the GLB
// tiles that B would fill. For each number of slabs there are a few tilings, built from the extents
// that would fill the buffers if the nonzeros were spread evenly.
std::vector<Tiling> SlabStarts(const Workload& workload, const Capacities& capacities);

// Starting points on a coarse lattice about `centre`: all combinations of a few values of K1, K0,
// M0 and N0. Energy has many local minima, which a descent from one start would not leave.
std::vector<Tiling> LatticeStarts(const Tiling& centre, Extents whole);

}  // namespace tailors::internal

#endif  // TAILORS_VARIANTS_GUIDED_MOVES_H_
