#include "tailors/report/documents/tile_map.h"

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

char LetterOf(Count occupancy, Count capacity) {
  if (occupancy > capacity) return 'z';
  return static_cast<char>('a' + CeilDiv(occupancy * TileMap::kShades, capacity));
}

std::string InRunsOfLetters(const std::string& letters) {
  std::string cells;
  for (size_t begin = 0, end = 0; begin < letters.size(); begin = end) {
    end = std::min(letters.find_first_not_of(letters[begin], begin), letters.size());
    absl::StrAppend(&cells, end - begin > 1 ? absl::StrCat(end - begin) : "",
                    letters.substr(begin, 1));
  }
  return cells;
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
      char& letter =
          letters[row / rows_in_a_cell * width + tiles.grid.indices()[i] / slabs_in_a_cell];
      letter = std::max(letter, LetterOf(tiles.occupancy[i], capacity));
    }
  }
  cells = InRunsOfLetters(letters);
}

TileMap::TileMap(std::span<const Box> boxes, std::span<const uint32_t> occupancies, Shape whole,
                 Count capacity)
    : merged(boxes.size() > kMostOutlines) {
  const Axis rows(whole.rows, whole.rows, static_cast<Index>(CeilDiv(whole.rows, kMostCells)));
  const Axis k(whole.k, whole.k, static_cast<Index>(CeilDiv(whole.k, kMostCells)));
  row_edges = CellEdges(rows);
  k_edges = CellEdges(k);
  std::string letters(size_t{rows.tiles()} * k.tiles(), 'a');
  for (size_t i = 0; i < boxes.size(); ++i) {
    const Box& box = boxes[i];
    if (!merged) outlines.push_back({box.rows.begin, box.rows.end, box.k.begin, box.k.end});
    const char own = LetterOf(occupancies[i], capacity);
    const Index first = k.TileOf(box.k.begin);
    for (Index row = rows.TileOf(box.rows.begin); row <= rows.TileOf(box.rows.end - 1); ++row) {
      for (char& letter : std::span(letters).subspan(size_t{row} * k.tiles() + first,
                                                     k.TileOf(box.k.end - 1) + 1 - first))
        letter = std::max(letter, own);
    }
  }
  cells = InRunsOfLetters(letters);
}

}  // namespace tailors::internal
