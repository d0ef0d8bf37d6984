#ifndef TAILORS_VARIANTS_GUIDED_MOVES_H_
#define TAILORS_VARIANTS_GUIDED_MOVES_H_

#include <span>
#include <vector>

#include "tailors/config/architecture.h"
#include "tailors/matrix/workload.h"
#include "tailors/tiling/geometry.h"

// The candidates of the variant `guided`: where its search starts, and how it steps.
namespace tailors::internal {

// Which way a move takes each extent of one level: 1 by the factor, -1 by its inverse, 0 not at
// all.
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

// The extents that move become ones that cut their enclosing tile evenly.
Tiling Moved(const Tiling& from, const Move& move, double factor, Extents whole);

// Slabs of K, from whole columns of B to whole rows, with tiles that fill the buffers on average.
std::vector<Tiling> SlabStarts(const Workload& workload, const Capacities& capacities);

// A coarse lattice about `centre`, for energy's many local minima: K whole or split at each level,
// with rows that fill the buffers or that span the tile.
std::vector<Tiling> LatticeStarts(const Tiling& centre, Extents whole);

}  // namespace tailors::internal

#endif  // TAILORS_VARIANTS_GUIDED_MOVES_H_
