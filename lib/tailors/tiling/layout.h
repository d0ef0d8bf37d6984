#ifndef TAILORS_TILING_LAYOUT_H_
#define TAILORS_TILING_LAYOUT_H_

#include <variant>

#include "tailors/base/buffer.h"
#include "tailors/tiling/geometry.h"
#include "tailors/tiling/tile_set.h"

namespace tailors::internal {

// Position-space tiles of one operand: runs of this many consecutive nonzeros in row-major order.
// They span all of K, and may begin and end within a row. PE runs start afresh in each GLB run.
struct Runs {
  Count glb = 1;
  Count pe = 1;

  friend auto operator<=>(const Runs&, const Runs&) = default;
};

struct RunTiling {
  Runs a;
  Runs b;

  friend auto operator<=>(const RunTiling&, const RunTiling&) = default;
};

// Where the tiles of a workload lie, and where those of one operand do. A further kind of tile is a
// further alternative of both.
using Layout = std::variant<Tiling, RunTiling>;
using Cut = std::variant<Nest, Runs>;

// Which GLB tile each PE tile is part of, along the tile rows or along the k slabs. The model needs
// no more than this of where tiles lie, and the groups may be of any sizes.
struct Grouping {
  // `tiles` in groups of `per_parent`, of which the last may be short.
  static Grouping Even(Index tiles, Index per_parent);
  static Grouping Of(const Axis& axis) { return Even(axis.tiles(), axis.per_outer()); }

  Index tiles() const { return static_cast<Index>(parent.size()); }
  Index parents() const { return parent.empty() ? 0 : parent.back() + 1; }

  // The PE tiles of one GLB tile.
  Span ChildrenOf(Index glb_tile) const;

  friend bool operator==(const Grouping&, const Grouping&) = default;

  Buffer<Index> parent;  // From 0, and rising by at most 1 at a time.
};

// One operand, cut into PE tiles of any kind.
struct CutOperand {
  static CutOperand OnGrid(const Nest& nest, TileSet pe_tiles) {
    return {nest, Grouping::Of(nest.rows), Grouping::Of(nest.k), std::move(pe_tiles)};
  }

  Cut cut;
  Grouping rows;
  Grouping slabs;
  TileSet pe;
};

}  // namespace tailors::internal

#endif  // TAILORS_TILING_LAYOUT_H_
