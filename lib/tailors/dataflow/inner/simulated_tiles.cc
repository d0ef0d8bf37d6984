#include "tailors/dataflow/inner/simulated_tiles.h"

namespace tailors::internal::inner {

Slabs Cutter::Cut(const Tile& tile) const {
  Slabs slabs;
  for (size_t i = 0; i < tile.size(); ++i)
    slabs[run != 0 ? 0 : tile[i].k % outer.k / inner.k][RowOf(tile[i], i)].push_back(tile[i]);
  return slabs;
}

StoredTile::StoredTile(const Slabs& pe_tiles, Order order) {
  std::map<std::pair<Count, Count>, std::pair<const Tile*, Range*>> in_order;
  for (const auto& [k0, tiles] : pe_tiles) {
    for (const auto& [row, tile] : tiles)
      in_order[order == Order::kByRow ? std::pair(row, k0) : std::pair(k0, row)] = {
          &tile, &slabs[k0][row]};
  }
  for (const auto& [key, entry] : in_order) {
    const auto [tile, range] = entry;
    *range = {elements.size(), tile->size()};
    elements.insert(elements.end(), tile->begin(), tile->end());
  }
}

}  // namespace tailors::internal::inner
