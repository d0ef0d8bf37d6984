#ifndef TAILORS_REPORT_DOCUMENTS_TILE_MAP_H_
#define TAILORS_REPORT_DOCUMENTS_TILE_MAP_H_

#include <array>
#include <span>
#include <string>
#include <vector>

#include "tailors/tiling/geometry.h"
#include "tailors/tiling/tile_set.h"

namespace tailors::internal {

// A picture of one operand's tiles at one level, of a size that does not grow with their number.
// Where there are more tiles than cells, a cell stands for the fullest tile in it.
struct TileMap {
  static constexpr Index kMostCells = 96;  // Along each side.
  static constexpr int kShades = 8;
  static constexpr size_t kMostOutlines = 400;

  // `rows` and `k` are the axes that `tiles` were cut by.
  TileMap(const TileSet& tiles, const Axis& rows, const Axis& k, Count capacity);

  // For tiles that lie on no grid, and may overlap. The cells are then of equal size. If there are
  // at most kMostOutlines tiles, `outlines` lists them.
  TileMap(std::span<const Box> boxes, std::span<const uint32_t> occupancies, Shape whole,
          Count capacity);

  // The coordinates at which cells begin, and the end of the last.
  std::vector<Index> row_edges;
  std::vector<Index> k_edges;
  bool merged = false;  // Some cell stands for several tiles.

  // The cells in row-major order, run-length encoded: "3ab" is a, a, a, b. 'a' is an empty cell,
  // the next kShades letters fill a rising share of the capacity, and 'z' overbooks it.
  std::string cells;

  std::vector<std::array<Index, 4>> outlines;  // Where the rows begin and end, and where k does.
};

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_TILE_MAP_H_
