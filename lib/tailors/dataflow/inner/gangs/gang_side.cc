#include "tailors/dataflow/inner/gangs/gang_side.h"

#include <algorithm>

namespace tailors::internal::inner {
namespace {

std::vector<GangTile> TilesWithin(const TileSet& tiles, Span rows, Span slabs) {
  std::vector<GangTile> found;
  for (Index row = rows.begin; row < rows.end; ++row) {
    const std::span<const Index> in_row = tiles.grid.Row(row);
    for (auto slab = std::ranges::lower_bound(in_row, slabs.begin);
         slab != in_row.end() && *slab < slabs.end; ++slab) {
      const Count place = tiles.grid.Offset(row) + static_cast<Count>(slab - in_row.begin());
      found.push_back({row, *slab, tiles.occupancy[place], tiles.fibers[place]});
    }
  }
  return found;
}

}  // namespace

std::vector<GangTile> TilesOfA(const OperandTrace& a, const Gang& gang) {
  std::vector<GangTile> tiles = TilesWithin(a.pe.tiles, gang.rows, a.slabs.ChildrenOf(gang.k1));
  Count position = gang.position;
  for (GangTile& tile : tiles) tile.position = std::exchange(position, position + tile.nonzeros);
  std::erase_if(tiles, [&](const GangTile& tile) {
    return tile.slab < gang.slabs.begin || tile.slab >= gang.slabs.end;
  });
  return tiles;
}

std::vector<GangTile> TilesOfB(const OperandTrace& b, Index n1, Span slabs) {
  std::vector<GangTile> tiles = TilesWithin(b.pe.tiles, b.rows.ChildrenOf(n1), slabs);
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

void KeepNonzeros(const RowsOfB& b, double count, Random& random, std::span<GangTile> tiles) {
  Count nonzeros = 0;
  for (const GangTile& tile : tiles) nonzeros += tile.nonzeros;
  // Their rows of B are scattered, so the sizes are read in a loop that waits for none of them.
  std::vector<Index> sizes(nonzeros);
  Index* size = sizes.data();
  Count multiplies = 0;
  for (const GangTile& tile : tiles) {
    for (const Fiber piece : tile.pieces) {
      for (const Index k : piece) multiplies += * size++ = static_cast<Index>(b.Size(k));
    }
  }
  Count stride = 1;  // In multiplies.
  if (static_cast<double>(nonzeros) > count)
    stride += static_cast<Count>(static_cast<double>(multiplies) / count);
  Count due = random.Below(stride);
  size = sizes.data();
  for (GangTile& tile : tiles) {
    for (const Fiber piece : tile.pieces) {
      for (const Index k : piece) {
        const Count own = *size++;
        if (due += std::min(own, stride); due < stride) continue;
        due -= stride;
        tile.kept.push_back({k, static_cast<float>(std::max(1.0, Ratio(stride, own)))});
      }
    }
  }
}

}  // namespace tailors::internal::inner
