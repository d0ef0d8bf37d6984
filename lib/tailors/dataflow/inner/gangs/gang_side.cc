#include "tailors/dataflow/inner/gangs/gang_side.h"

#include <algorithm>

namespace tailors::internal::inner {
namespace {

std::vector<GangTile> TilesWithin(const TileFinder& operand, Span rows, Span slabs) {
  const std::vector<TileFinder::PeTile> tiles = operand.Within(rows, slabs);
  std::vector<GangTile> found;
  found.reserve(tiles.size());
  for (const auto& [row, slab, load] : tiles)
    found.push_back({row, slab, load.occupancy, load.fibers});
  return found;
}

}  // namespace

std::vector<GangTile> TilesOfA(const TileFinder& a, const Gang& gang) {
  std::vector<GangTile> tiles = TilesWithin(a, gang.rows, a.trace().slabs.ChildrenOf(gang.k1));
  Count position = gang.position;
  for (GangTile& tile : tiles) tile.position = std::exchange(position, position + tile.nonzeros);
  std::erase_if(tiles, [&](const GangTile& tile) {
    return tile.slab < gang.slabs.begin || tile.slab >= gang.slabs.end;
  });
  return tiles;
}

std::vector<GangTile> TilesOfB(const TileFinder& b, Index n1, Span slabs) {
  std::vector<GangTile> tiles = TilesWithin(b, b.trace().rows.ChildrenOf(n1), slabs);
  std::vector<Count> after(slabs.size());
  for (auto tile = tiles.rbegin(); tile != tiles.rend(); ++tile) {
    tile->position = after[tile->slab - slabs.begin];
    after[tile->slab - slabs.begin] += tile->nonzeros;
  }
  return tiles;
}

void ReadPieces(const TileLocator& operand, Span slabs, bool by_row, std::span<GangTile> tiles) {
  std::vector<GangTile*> by_slab(slabs.size());
  ForEachTileRow(tiles, [&](std::span<GangTile> in_row) {
    for (GangTile& tile : in_row) by_slab[tile.slab - slabs.begin] = &tile;
    const auto add = [&](Index slab, Fiber piece) {
      GangTile* tile = by_slab[slab - slabs.begin];
      if (tile == nullptr) return;
      if (operand.LeavesGaps()) {
        tile->copied.reserve(tile->nonzeros);
        tile->copied.insert(tile->copied.end(), piece.begin(), piece.end());
        piece = std::span(tile->copied).last(piece.size());
      }
      tile->pieces.push_back(piece);
    };
    const Span used{in_row.front().slab, in_row.back().slab + 1};
    by_row ? operand.ForEachFiber(in_row[0].row, used, add)
           : operand.ForEachPiece(in_row[0].row, used, add);
    for (const GangTile& tile : in_row) by_slab[tile.slab - slabs.begin] = nullptr;
  });
}

void KeepNonzeros(const RowSizes& b, double count, Random& random, std::span<GangTile> tiles) {
  Count nonzeros = 0;
  for (const GangTile& tile : tiles) nonzeros += tile.nonzeros;
  // The rows of B are scattered in memory. Their lengths are read in a loop of their own, in which
  // the cache misses can overlap.
  std::vector<Index> sizes(nonzeros);
  Index* size = sizes.data();
  Count multiplies = 0;
  for (const GangTile& tile : tiles) {
    for (const Fiber piece : tile.pieces) {
      for (const Index k : piece) {
        *size = static_cast<Index>(b[k]);
        multiplies += *size++;
      }
    }
  }
  // Keep one nonzero for every `stride` multiplies. One that has at least so many is always kept.
  Count stride = 1;
  if (static_cast<double>(nonzeros) > count)
    stride += static_cast<Count>(static_cast<double>(multiplies) / count);
  Count due = random.Below(stride);
  size = sizes.data();
  for (GangTile& tile : tiles) {
    if (tiles.size() == 1) tile.kept.reserve(std::min(nonzeros, static_cast<Count>(count) + 1));
    for (const Fiber piece : tile.pieces) {
      for (const Index k : piece) {
        const Count own = *size++;
        if (due += std::min(own, stride); due < stride) continue;
        due -= stride;
        tile.kept.push_back(
            {k, own >= stride ? 1 : static_cast<float>(stride) / static_cast<float>(own)});
      }
    }
  }
}

}  // namespace tailors::internal::inner
