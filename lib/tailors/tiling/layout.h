#ifndef TAILORS_TILING_LAYOUT_H_
#define TAILORS_TILING_LAYOUT_H_

#include <memory>
#include <variant>
#include <vector>

#include "tailors/base/buffer.h"
#include "tailors/tiling/geometry.h"
#include "tailors/tiling/tile_set.h"

namespace tailors::internal {

// Tiles in position space, as the variant `uniform-occupancy` has. A tile is a run of consecutive
// nonzeros in row-major order: `glb` of them in a GLB tile, and `pe` in a PE tile. A run spans all
// of K, and may begin and end within a row. PE runs start afresh in each GLB run.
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

// The room that an operand's micro tiles take in the GLB under DRT. By default a nonzero takes 1,
// and their metadata none.
struct MicroPrices {
  // The metadata is indices: two coordinates and a pointer for a micro tile, and a coordinate and a
  // pointer for each of its nonempty rows.
  Count IndicesOf(Count micro_tiles, Count rows) const {
    return 3 * micro_tiles + (lists_rows ? 2 * rows : 0);
  }

  Count Of(Count indices, Count nonzeros) const { return indices * index + nonzeros * nonzero; }

  Count nonzero = 1;
  Count index = 0;
  bool lists_rows = false;

  friend auto operator<=>(const MicroPrices&, const MicroPrices&) = default;
};

// The parameters of dynamic reflexive tiling (DRT), whose tiles grow at run time until they fill
// their buffers. tiling/grown.h has the rules.
struct Growth {
  static constexpr Index kMicroSide = 32;         // The side of a micro tile, the unit of growth.
  static constexpr Index kPanelMicroTiles = 128;  // The width at which a panel of B begins.

  // In the simulator of DRT's authors, in bytes.
  static constexpr MicroPrices kPublishedPrices = {.nonzero = 12, .index = 4, .lists_rows = true};

  static Count BytesOf(Count micro_tiles, Count rows, Count nonzeros) {
    return kPublishedPrices.Of(kPublishedPrices.IndicesOf(micro_tiles, rows), nonzeros);
  }

  // Whether the setting `drt.metadata` charges for the metadata. It is false if `published`, which
  // has its own rules.
  bool charges_metadata() const { return !published && a_prices.index > 0; }

  // Each operand's room in the GLB, in the unit of its prices.
  Count glb_a = 1;
  Count glb_b = 1;
  // Each operand's room in a PE, always in nonzeros.
  Count pe_a = 1;
  Count pe_b = 1;
  // Whether sizes and traffic are counted as in the simulator of DRT's authors.
  bool published = false;
  // If `published`, how many partial outputs that simulator's log holds before it is written to
  // DRAM.
  Count log_outputs = 0;
  MicroPrices a_prices{};
  MicroPrices b_prices{};

  friend auto operator<=>(const Growth&, const Growth&) = default;
};

// One GLB tile of B under DRT. It stays in the GLB while the tiles of A in its range of K pass by.
struct GrownStay {
  Index panel = 0;  // The number of the panel (a range of N) that the tile was cut from.
  Span k;
  Span n;
  // The tile's "live" rows of micro tiles, which are those with a nonzero, as sorted values of k /
  // kMicroSide. A trace file does not store them.
  std::vector<Index> live{};
};

// One operand's tiles under DRT. They form no grid, since A is cut anew for each GLB tile of B. To
// fit a TileSet, each GLB tile of B is given a slab of its own, which holds that tile's PE tiles
// or, for A, the PE tiles that are cut to meet it. Each PE tile is given a row of tiles of its own.
struct Grown {
  Growth growth;
  std::shared_ptr<const std::vector<GrownStay>> stays;  // One for each slab.
  // The operand's rows in each PE tile, from the tile's first nonempty row to its last.
  std::vector<Span> rows;
  // Whether the tiles leave out the nonzeros whose k is not in a live row of B's tile, as A's do.
  bool only_live = false;
  // How many micro tiles were measured to grow the tiles: DRT's tiling tax.
  Count micro_tiles = 0;
  Count micro_rows = 0;  // Their nonempty rows. They are counted only if the metadata has a price.
};

// The kinds of tile: a regular grid, runs of nonzeros, and DRT's. A Layout says how to tile a whole
// workload, and a Cut says where the tiles of one operand lie. A new kind of tile needs an
// alternative in both.
using Layout = std::variant<Tiling, RunTiling, Growth>;
using Cut = std::variant<Nest, Runs, Grown>;

// Which GLB tile each PE tile is part of, along one dimension: the rows of tiles, or the slabs.
// This is all that the model needs to know of where tiles lie. The groups may differ in size.
struct Grouping {
  // `tiles` in groups of `per_parent`, of which the last may be short.
  static Grouping Even(Index tiles, Index per_parent);
  static Grouping Of(const Axis& axis) { return Even(axis.tiles(), axis.per_outer()); }

  Index tiles() const { return static_cast<Index>(parent.size()); }
  Index parents() const { return parent.empty() ? 0 : parent.back() + 1; }

  // The PE tiles of one GLB tile.
  Span ChildrenOf(Index glb_tile) const;

  friend bool operator==(const Grouping&, const Grouping&) = default;

  // The GLB tile of each PE tile. It starts at 0, and rises by at most 1 from one PE tile to the
  // next.
  Buffer<Index> parent;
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
