#ifndef TAILORS_DATAFLOW_INNER_CHECK_SIMULATED_TILES_H_
#define TAILORS_DATAFLOW_INNER_CHECK_SIMULATED_TILES_H_

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "tailors/config/storage.h"
#include "tailors/simulator/buffet.h"
#include "tailors/tiling/layout.h"

// The simulators' own cutting of tiles, which shares nothing with the model's.
namespace tailors::internal::inner {

using Tile = std::vector<Element>;
using TileRow = std::map<Count, Tile>;   // By row of tiles.
using Slabs = std::map<Count, TileRow>;  // By k slab.

// Cuts a tile of shape `outer` into tiles of shape `inner`, starting at the outer tile's corner.
struct Cutter {
  // The row of tiles that each element belongs to.
  std::vector<Count> RowsOf(const Tile& tile) const;

  Count SlabOf(const Element& element) const {
    return run != 0 || room != 0 ? 0 : element.k % outer.k / inner.k;
  }

  Slabs Cut(const Tile& tile) const;

  // The frame of the PE tile that has these first and last elements. `k` is GlbTiles::Stay::k of
  // the stay that the tile is used in.
  Frame FrameOf(const Element& first, const Element& last, Span k) const;

  Shape outer;
  Shape inner;
  Shape whole{};
  Count run = 0;   // If not 0, it cuts runs of this many nonzeros instead.
  Count room = 0;  // If not 0, each tile has as many whole rows as fit in this, and at least one.
};

// Both operands' GLB tiles.
struct GlbTiles {
  struct Stay {
    Count n1 = 0;
    Count k1 = 0;
    Tile b;
    Span k;  // The range of K that runs or grown tiles span. Tiles on a grid do not use it.
  };

  Slabs a;
  std::vector<Stay> stays;  // Of B's tiles that meet a tile of A, in the order of the loop nest.
};

// How both operands are cut at both levels, and what the schedule's rules decide for those tiles.
struct Cutters {
  Cutters(const Tile& a, const Tile& b, Extents whole, const Layout& layout,
          const Architecture& architecture);

  GlbTiles CutForTheGlb(const Tile& a, const Tile& b) const;

  // For each slab k1 of A, how many of B's GLB tiles there are empty. Under skip_empty=false, the
  // slab is fetched for each of those too.
  std::map<Count, Count> PassesInVain(const GlbTiles& tiles) const;

  Extents extents;
  std::optional<Growth> growth;  // For DRT's grown tiles, in place of `glb_a` and `glb_b`.
  Cutter glb_a;
  Cutter glb_b;
  Cutter pe_a;
  Cutter pe_b;
  bool strips = true;
  Count outputs_per_row = 0;  // Without strips, the room for each row of blocks' partial outputs.
};

// A GLB tile as the GLB stores it: one PE tile after another.
struct StoredTile {
  enum class Order { kByRow, kBySlab };

  struct Range {
    Count first = 0;
    Count size = 0;
  };

  StoredTile(const Slabs& pe_tiles, Order order);

  Tile elements;
  std::map<Count, std::map<Count, Range>> slabs;  // Each PE tile, by k slab and then by row.
  std::map<Count, Count> rank_of_row;             // Each nonempty row of PE tiles, numbered from 0.
};

// Splits `tile` into groups of consecutive elements with the same group_of(element, place), and
// returns where each group ends.
template <typename GroupOf>
std::vector<Count> GroupEnds(std::span<const Element> tile, GroupOf group_of) {
  std::vector<Count> ends;
  for (size_t i = 1; i < tile.size(); ++i) {
    if (group_of(tile[i], i) != group_of(tile[i - 1], i - 1)) ends.push_back(i);
  }
  ends.push_back(tile.size());
  return ends;
}

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_CHECK_SIMULATED_TILES_H_
