// Dynamic reflexive tiling (Odemuyiwa et al., ASPLOS 2023): tiles grow by whole micro tiles.
//
// - B is taken a strip of columns at a time. Its tile takes rows of micro tiles along k while they
//   fit, and then, if it spans all of K, further columns.
// - A's tile has the k range of B's, less the rows of micro tiles in which B's is empty. It takes
//   rows of micro tiles along m while they fit.
// - A first row of B's that does not fit is cut along n. A micro tile of B, or a first row of A's,
//   that does not fit is a tile all the same, and overbooks.
// - Within a GLB tile, a PE tile takes whole rows while they fit, and at least one.

#ifndef TAILORS_TILING_GROWN_H_
#define TAILORS_TILING_GROWN_H_

#include "tailors/base/status.h"
#include "tailors/matrix/workload.h"
#include "tailors/tiling/layout.h"

namespace tailors::internal {

// The coordinates of one row or column of micro tiles, in a dimension of `size`.
inline Span MicroSpan(Index micro, Index size) {
  return {micro * Growth::kMicroSide,
          static_cast<Index>(std::min<Count>(size, (Count{micro} + 1) * Growth::kMicroSide))};
}

struct GrownOperands {
  CutOperand a;
  CutOperand b;
};

// The time follows what A's tiles hold in all, which is A's traffic. Fails if they are too many for
// the memory, or if a dense B has more than 2³⁰ nonzeros.
absl::StatusOr<GrownOperands> GrowTiles(const Workload& workload, const Growth& growth);

}  // namespace tailors::internal

#endif  // TAILORS_TILING_GROWN_H_
