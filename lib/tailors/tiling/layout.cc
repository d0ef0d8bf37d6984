#include "tailors/tiling/layout.h"

#include <algorithm>

namespace tailors::internal {

Grouping Grouping::Even(Index tiles, Index per_parent) {
  if (tiles <= per_parent) return {Zeros<Index>(tiles)};
  Grouping grouping{Buffer<Index>(tiles)};
  const Divider parent_of(per_parent);
  for (Index tile = 0; tile < tiles; ++tile) grouping.parent[tile] = parent_of(tile);
  return grouping;
}

Span Grouping::ChildrenOf(Index glb_tile) const {
  const auto [first, last] = std::equal_range(parent.begin(), parent.end(), glb_tile);
  return {static_cast<Index>(first - parent.begin()), static_cast<Index>(last - parent.begin())};
}

}  // namespace tailors::internal
