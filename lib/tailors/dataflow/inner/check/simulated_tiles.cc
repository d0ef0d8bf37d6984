#include "tailors/dataflow/inner/check/simulated_tiles.h"

#include "absl/container/flat_hash_map.h"
#include "tailors/base/job.h"
#include "tailors/dataflow/inner/gangs/rules.h"
#include "tailors/simulator/grown_stays.h"

namespace tailors::internal::inner {
namespace {

Count FullestStrip(const Tile& operand, const Cutter& glb, const Cutter& pe) {
  absl::flat_hash_map<std::array<Count, 3>, Count> strips;
  Count fullest = 0;
  const std::vector<Count> glb_rows = glb.RowsOf(operand);
  const std::vector<Count> pe_rows = pe.RowsOf(operand);
  for (size_t i = 0; i < operand.size(); ++i)
    fullest = std::max(fullest, ++strips[{glb_rows[i], pe_rows[i], glb.SlabOf(operand[i])}]);
  return fullest;
}

}  // namespace

std::vector<Count> Cutter::RowsOf(const Tile& tile) const {
  std::vector<Count> rows;
  if (room == 0 || tile.empty()) {
    for (const Element& element : tile)
      rows.push_back(run != 0 ? rows.size() / run : element.row % outer.rows / inner.rows);
    return rows;
  }
  Count row = 0;
  Count first = 0;  // The first nonzero of the current tile.
  for (const Count end : GroupEnds(tile, [](const Element&x, Count /*place*/) { return x.row; })) {
    if (!rows.empty() && end - first > room) {
      ++row;
      first = rows.size();
    }
    rows.resize(end, row);
  }
  return rows;
}

Frame Cutter::FrameOf(const Element& first, const Element& last, Span k) const {
  if (run != 0 || room != 0) return Frame::Of(last.row - first.row + 1, k.size());
  const auto extent = [](Index x, Index size, Index outer_extent, Index inner_extent) {
    const Index begin = x - x % outer_extent % inner_extent;
    return std::min({inner_extent, outer_extent - begin % outer_extent, size - begin});
  };
  return Frame::Of(extent(first.row, whole.rows, outer.rows, inner.rows),
                   extent(first.k, whole.k, outer.k, inner.k));
}

Slabs Cutter::Cut(const Tile& tile) const {
  StopIfAsked();
  Slabs slabs;
  const std::vector<Count> rows = RowsOf(tile);
  for (size_t i = 0; i < tile.size(); ++i) slabs[SlabOf(tile[i])][rows[i]].push_back(tile[i]);
  return slabs;
}

GlbTiles Cutters::CutForTheGlb(const Tile& a, const Tile& b) const {
  GlbTiles tiles;
  if (growth) {
    for (SimulatedStay& stay : GrowStays(a, b, extents, *growth)) {
      const Count slab = tiles.stays.size();
      for (Count m1 = 0; m1 < stay.a.size(); ++m1) tiles.a[slab][m1] = std::move(stay.a[m1]);
      if (!stay.a.empty()) tiles.stays.push_back({stay.panel, slab, std::move(stay.b), stay.k});
    }
    return tiles;
  }
  tiles.a = glb_a.Cut(a);
  for (auto& [k1, row] : glb_b.Cut(b)) {
    if (!tiles.a.contains(k1)) continue;
    for (auto& [n1, tile] : row) tiles.stays.push_back({n1, k1, std::move(tile), {0, extents.k}});
  }
  std::ranges::stable_sort(tiles.stays, {}, &GlbTiles::Stay::n1);
  return tiles;
}

std::map<Count, Count> Cutters::PassesInVain(const GlbTiles& tiles) const {
  std::map<Count, Count> passes;
  if (growth || glb_b.run != 0) return passes;  // Only a grid has empty tiles.
  for (const auto& [k1, row] : tiles.a) passes[k1] = CeilDiv(extents.n, glb_b.inner.rows);
  for (const GlbTiles::Stay& stay : tiles.stays) --passes[stay.k1];
  return passes;
}

Cutters::Cutters(const Tile& a, const Tile& b, Extents whole, const Layout& layout,
                 const Architecture& architecture)
    : extents(whole) {
  if (const Growth* grows = std::get_if<Growth>(&layout)) {
    growth = *grows;
    pe_a.room = grows->pe_a;
    pe_b.room = grows->pe_b;
    return;
  }
  if (const RunTiling* runs = std::get_if<RunTiling>(&layout)) {
    glb_a.run = runs->a.glb;
    glb_b.run = runs->b.glb;
    pe_a.run = runs->a.pe;
    pe_b.run = runs->b.pe;
    return;
  }
  const auto [glb, pe] = std::get<Tiling>(layout).ClippedTo(whole);
  glb_a = {whole.a(), glb.a()};
  glb_b = {whole.b(), glb.b()};
  pe_a = {glb.a(), pe.a(), whole.a()};
  pe_b = {glb.b(), pe.b(), whole.b()};
  strips = HoldsStrips({pe.k < glb.k, FullestStrip(a, glb_a, pe_a), FullestStrip(b, glb_b, pe_b),
                        pe.n, CeilDiv(glb.k, pe.k)},
                       architecture);
  outputs_per_row = OutputsPerRow(CeilDiv(glb.m, pe.m), architecture);
}

StoredTile::StoredTile(const Slabs& pe_tiles, Order order) {
  std::map<std::pair<Count, Count>, std::pair<const Tile*, Range*>> in_order;
  for (const auto& [k0, tiles] : pe_tiles) {
    for (const auto& [row, tile] : tiles) {
      in_order[order == Order::kByRow ? std::pair(row, k0) : std::pair(k0, row)] = {
          &tile, &slabs[k0][row]};
      rank_of_row.try_emplace(row);
    }
  }
  Count rows = 0;
  for (auto& [row, rank] : rank_of_row) rank = rows++;
  for (const auto& [key, entry] : in_order) {
    const auto [tile, range] = entry;
    *range = {elements.size(), tile->size()};
    elements.insert(elements.end(), tile->begin(), tile->end());
  }
}

}  // namespace tailors::internal::inner
