#include "tailors/report/tile_map.h"

#include <algorithm>

#include "absl/strings/str_cat.h"

namespace tailors::internal {
namespace {

Index TilesInACell(const Axis& axis) {
  return static_cast<Index>(std::max<Count>(1, CeilDiv(axis.tiles(), TileMap::kMostCells)));
}

std::vector<Index> CellEdges(const Axis& axis) {
  std::vector<Index> edges;
  for (Count tile = 0; tile < axis.tiles(); tile += TilesInACell(axis))
    edges.push_back(axis.SpanOf(static_cast<Index>(tile)).begin);
  edges.push_back(axis.size());
  return edges;
}

}  // namespace

TileMap::TileMap(const TileSet& tiles, const Axis& rows, const Axis& k, Count capacity)
    : row_edges(CellEdges(rows)),
      k_edges(CellEdges(k)),
      merged(TilesInACell(rows) > 1 || TilesInACell(k) > 1) {
  const size_t width = k_edges.size() - 1;
  const Index rows_in_a_cell = TilesInACell(rows);
  const Index slabs_in_a_cell = TilesInACell(k);
  std::string letters((row_edges.size() - 1) * width, 'a');
  for (Index row = 0; row < tiles.grid.rows(); ++row) {
    for (Count i = tiles.grid.Offset(row); i < tiles.grid.Offset(row + 1); ++i) {
      const Count occupancy = tiles.occupancy[i];
      char& letter =
          letters[row / rows_in_a_cell * width + tiles.grid.indices()[i] / slabs_in_a_cell];
      letter =
          std::max(letter, occupancy > capacity
                               ? 'z'
                               : static_cast<char>('a' + CeilDiv(occupancy * kShades, capacity)));
    }
  }
  for (size_t begin = 0, end = 0; begin < letters.size(); begin = end) {
    end = std::min(letters.find_first_not_of(letters[begin], begin), letters.size());
    absl::StrAppend(&cells, end - begin > 1 ? absl::StrCat(end - begin) : "",
                    letters.substr(begin, 1));
  }
}

}  // namespace tailors::internal
