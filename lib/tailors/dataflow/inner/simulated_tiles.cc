#include "tailors/dataflow/inner/simulated_tiles.h"

#include "absl/container/flat_hash_map.h"
#include "tailors/dataflow/inner/gangs/rules.h"

namespace tailors::internal::inner {
namespace {

Count FullestStrip(const Tile& operand, const Cutter& glb, const Cutter& pe) {
  absl::flat_hash_map<std::array<Count, 3>, Count> strips;
  Count fullest = 0;
  for (const Element& element : operand) {
    fullest = std::max(
        fullest, ++strips[{glb.RowOf(element, 0), pe.RowOf(element, 0), glb.SlabOf(element)}]);
  }
  return fullest;
}

}  // namespace

Slabs Cutter::Cut(const Tile& tile) const {
  Slabs slabs;
  for (size_t i = 0; i < tile.size(); ++i)
    slabs[SlabOf(tile[i])][RowOf(tile[i], i)].push_back(tile[i]);
  return slabs;
}

Cutters::Cutters(const Tile& a, const Tile& b, Extents whole, const Layout& layout,
                 const Architecture& architecture) {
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
  pe_a = {glb.a(), pe.a()};
  pe_b = {glb.b(), pe.b()};
  strips =
      HoldsStrips({pe.k < glb.k, FullestStrip(a, glb_a, pe_a), FullestStrip(b, glb_b, pe_b), pe.n},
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
