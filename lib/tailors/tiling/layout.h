#ifndef TAILORS_TILING_LAYOUT_H_
#define TAILORS_TILING_LAYOUT_H_

#include <memory>
#include <variant>
#include <vector>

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

// Tiles that grow at run time, until they fill this much room. tiling/grown.h has the rules.
struct Growth {
  static constexpr Index kMicroSide = 32;         // Of a micro tile.
  static constexpr Index kStripMicroTiles = 128;  // The width at which a strip of B begins.

  // What the published simulator's micro tile takes, beside its nonzeros.
  static constexpr Count kMicroTileBytes = 12;
  static constexpr Count kMicroRowBytes = 8;  // For each nonempty row.
  static constexpr Count kMicroNonzeroBytes = 12;

  static Count BytesOf(Count micro_tiles, Count rows, Count nonzeros) {
    return micro_tiles * kMicroTileBytes + rows * kMicroRowBytes + nonzeros * kMicroNonzeroBytes;
  }

  Count glb_a = 1;  // In nonzeros, or in that simulator's bytes if `published`.
  Count glb_b = 1;
  Count pe_a = 1;  // In nonzeros.
  Count pe_b = 1;
  bool published = false;
  Count log_outputs = 0;  // If so, the partial outputs that its log holds.

  friend auto operator<=>(const Growth&, const Growth&) = default;
};

// One grown GLB tile of B.
struct GrownStay {
  Index strip = 0;
  Span k;
  Span n;
  std::vector<Index> live{};  // Its nonempty rows of micro tiles. A trace file does not keep them.
};

// One operand's grown tiles. Each GLB tile of B is a slab of its own, which has that tile's PE
// tiles and those that A is cut into for it. So every PE tile has a row of tiles to itself.
struct Grown {
  Growth growth;
  std::shared_ptr<const std::vector<GrownStay>> stays;
  std::vector<Span> rows;  // Of each PE tile: from its first nonempty row to its last.
  bool only_live = false;  // The tiles leave out the k in which B's tile has no micro tile.
  Count micro_tiles = 0;   // Those that were measured.
};

// Where the tiles of a workload lie, and where those of one operand do. A further kind of tile is a
// further alternative of both.
using Layout = std::variant<Tiling, RunTiling, Growth>;
using Cut = std::variant<Nest, Runs, Grown>;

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
