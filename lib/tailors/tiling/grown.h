// Dynamic reflexive tiling, or DRT (Odemuyiwa et al., ASPLOS 2023). The operands are cut into micro
// tiles of 32 × 32, and a GLB tile grows by whole rows or columns of micro tiles while it fits its
// buffer. Here B is seen as K × N.
//
// - B is taken one "panel", a range of N, at a time. A panel is at first 128 micro tiles wide. B's
//   tile takes the panel's rows of micro tiles along K while they fit, and the next tile goes on
//   from there. If one tile spans all of K, the panel is widened by further columns while they fit.
// - A's tile has the same range of K as B's, but leaves out the micro tiles at any k where B's tile
//   is empty. It takes rows of micro tiles along M while they fit.
// - If even one row of B's micro tiles does not fit, it is cut along N. A single micro tile of B,
//   or a single row of A's micro tiles, that does not fit becomes a tile all the same, and
//   overbooks.
// - Within a GLB tile, a PE tile takes whole rows of A, or whole columns of B, while they fit, and
//   always at least one.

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

// Cuts both operands by the rules above. A is measured again for each tile of B, or for 64 at a
// time if much of it is live in them. Fails if the tiles are too many for the memory, or if a dense
// B has more than 2³⁰ nonzeros.
absl::StatusOr<GrownOperands> GrowTiles(const Workload& workload, const Growth& growth);

}  // namespace tailors::internal

#endif  // TAILORS_TILING_GROWN_H_
