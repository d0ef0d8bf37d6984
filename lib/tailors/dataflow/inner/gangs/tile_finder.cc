#include "tailors/dataflow/inner/gangs/tile_finder.h"

#include "tailors/dataflow/inner/intersections/tile_pairs.h"
#include "tailors/tiling/occupancy.h"

namespace tailors::internal::inner {

PeLoads TileFinder::LoadsOfRows(Span rows) const {
  const Pattern& grid = trace_.pe.tiles.grid;
  if (!trace_.outline) return PeLoads(trace_.pe.tiles);
  rows.end = std::min(rows.end, grid.rows());
  return {ExtractTileRows(matrix_, std::get<Nest>(trace_.cut), rows), grid.Offset(rows.begin)};
}

std::vector<TileFinder::PeTile> TileFinder::Within(Span rows, Span slabs) const {
  const TileSet& tiles = trace_.pe.tiles;
  std::vector<PeTile> found;
  for (Index row = rows.begin; row < rows.end; ++row) {
    const std::span<const Index> in_row = RowWithin(tiles.grid, row, slabs);
    if (in_row.empty()) continue;
    if (trace_.outline) {
      const std::vector<Load> loads = LoadsAcross(matrix_, std::get<Nest>(trace_.cut), row,
                                                  {in_row.front(), in_row.back() + 1});
      for (const Index slab : in_row) found.push_back({row, slab, loads[slab - in_row.front()]});
    } else {
      auto place = static_cast<Count>(in_row.data() - tiles.grid.indices());
      for (const Index slab : in_row) found.push_back({row, slab, tiles.LoadAt(place++)});
    }
  }
  return found;
}

std::optional<Index> TileFinder::FirstGlbSlab(Index row, Index slab) const {
  if (slab >= trace_.slabs.parents()) return std::nullopt;
  if (trace_.has_glb_tiles()) {
    const std::span<const Index> found = RowWithin(trace_.glb.tiles.grid, row, {slab, kMaxIndex});
    return found.empty() ? std::nullopt : std::optional(found[0]);
  }
  const Nest& nest = std::get<Nest>(trace_.cut);
  const Pattern& grid = trace_.pe.tiles.grid;
  Span later = {slab * nest.k.per_outer(), kMaxIndex};
  const Index first_child = row * nest.rows.per_outer();
  for (Index child = first_child; child < grid.rows() && nest.rows.ParentOf(child) == row;
       ++child) {
    const std::span<const Index> found = RowWithin(grid, child, later);
    if (!found.empty()) later.end = found[0];
  }
  return later.end == kMaxIndex ? std::nullopt : std::optional(nest.k.ParentOf(later.end));
}

std::optional<Index> TileFinder::FirstGlbRow(Index row, Index slab) const {
  if (trace_.has_glb_tiles() && row < trace_.rows.parents()) {
    // Where the tiles are few, it is quicker to read them all than to search each row.
    const Pattern& grid = trace_.glb.tiles.grid;
    const std::span<const Index> slabs = grid.Rows(row, grid.rows());
    if (slabs.size() < grid.rows() - row) {
      const auto found = std::ranges::find(slabs, slab);
      if (found == slabs.end()) return std::nullopt;
      return grid.RowAt(static_cast<Count>(&*found - grid.indices()));
    }
  }
  for (; row < trace_.rows.parents(); ++row) {
    if (FirstGlbSlab(row, slab) == slab) return row;
  }
  return std::nullopt;
}

GlbTile TileFinder::GlbTileAt(Index row, Index slab) const {
  if (trace_.has_glb_tiles())
    return GlbTile::At(trace_.glb.tiles, PlaceOf(trace_.glb.tiles.grid, row, slab));
  GlbTile sum;
  for (const PeTile& tile : Within(trace_.rows.ChildrenOf(row), trace_.slabs.ChildrenOf(slab))) {
    sum.load.occupancy += tile.load.occupancy;
    sum.load.fibers = Load::Saturate(Count{sum.load.fibers} + tile.load.fibers);
  }
  return sum;
}

}  // namespace tailors::internal::inner
